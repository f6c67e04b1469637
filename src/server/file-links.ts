import { open, stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { create as disposition } from 'content-disposition';
import { withFile } from '../contract/common/file-error';
import { InputError } from '../contract/common/problem';
import { SHOWN_TYPES } from '../contract/window/served';
import { Secret } from './guards';

export const LINK_PREFIX = '/file/';
const LIFE_MS = 5 * 60_000;
/** A report may come from anyone. In the sandbox it runs no script, and has an origin that is not the page's. */
const POLICY = "sandbox allow-downloads; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'";

interface Link {
  secret: Secret;
  file: string;
  download: boolean;
}

/**
 * A browser opens or downloads a file only by its address, and keeps that in its history. So the address holds a
 * short-lived secret for that one file, and not the token.
 */
export class FileLinks {
  private readonly links = new Set<Link>();

  async add(file: string, { download }: { download: boolean }): Promise<string> {
    if (!(await withFile(file, () => stat(file))).isFile())
      throw new InputError({ file, cause: 'This is not a plain file.', remedy: 'Choose another.' });
    await withFile(file, async () => (await open(file)).close());
    const link = { secret: new Secret(), file, download };
    this.links.add(link);
    setTimeout(() => this.links.delete(link), LIFE_MS).unref();
    return `${LINK_PREFIX}${link.secret.text}/${encodeURIComponent(basename(file))}`;
  }

  /** False if there is no such link, or its file has gone. */
  async send(path: string, response: ServerResponse): Promise<boolean> {
    const [given] = path.slice(LINK_PREFIX.length).split('/');
    const link = [...this.links].find(({ secret }) => secret.is(given));
    const handle = link && (await open(link.file).catch(() => undefined));
    if (!link || !handle) return false;
    const type = link.download ? undefined : SHOWN_TYPES[extname(link.file).slice(1)];
    try {
      response.writeHead(200, {
        'content-type': type ?? 'application/octet-stream',
        'content-length': (await handle.stat()).size,
        'content-disposition': disposition(basename(link.file), { type: type ? 'inline' : 'attachment' }),
        'content-security-policy': POLICY,
        'cache-control': 'no-store',
      });
      await pipeline(handle.createReadStream({ autoClose: false }), response);
    } finally {
      await handle.close();
    }
    return true;
  }
}
