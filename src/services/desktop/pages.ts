import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Installation } from '../system/installation';

/** Must match `cspNonce` in the build's configuration. */
const NONCE_PLACEHOLDER = 'TCGP_NONCE';
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

export interface Page {
  status: number;
  headers: Record<string, string>;
  body: Buffer<ArrayBuffer> | string;
}

/** One of the window's built files, by URL path. The nonce admits the component kit's theme and no other inline style. */
export async function servePage({ root }: Installation, path: string, morePolicy: string[] = []): Promise<Page> {
  const type = TYPES[extname(path)];
  const allowed = /^\/(assets\/)?[\w-][\w.-]*$/.test(path);
  const bytes = allowed ? await readFile(join(root, 'out/renderer', path)).catch(() => null) : null;
  if (bytes === null || type === undefined) return { status: 404, headers: {}, body: '' };
  const nonce = randomBytes(16).toString('hex');
  const policy = `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src data:; font-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'`;
  return {
    status: 200,
    headers: {
      'content-type': type,
      'content-security-policy': [policy, ...morePolicy].join('; '),
      'x-content-type-options': 'nosniff',
    },
    body: path.endsWith('.html') ? bytes.toString().replaceAll(NONCE_PLACEHOLDER, nonce) : bytes,
  };
}
