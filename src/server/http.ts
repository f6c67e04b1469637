// Plain requests get the window's code, which holds no data, and the files that the page has asked links for.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { servePage } from '../services/desktop/pages';
import type { Installation } from '../services/system/installation';
import { LINK_PREFIX, type FileLinks } from './file-links';
import { isOurOwn } from './guards';

const ALWAYS = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
};

function refuse(response: ServerResponse, status: number, why: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', connection: 'close' }).end(`${why}\n`);
}

export function createHttpServer(installation: Installation, links: FileLinks): Server {
  async function answer({ headers, method, url = '/' }: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path] = url.split('?');
    if (!isOurOwn(headers)) refuse(response, 403, 'Open the address that "tcgp serve" printed.');
    else if (Number(headers['content-length']) > 0 || headers['transfer-encoding'])
      refuse(response, 413, 'A request has no body here.');
    else if (method !== 'GET') refuse(response, 405, 'Only GET is answered.');
    else if (path.startsWith(LINK_PREFIX)) {
      if (!(await links.send(path, response)))
        refuse(response, 403, 'This link has expired. Open the file again from the app.');
    } else {
      const policy = [`connect-src ws://${headers.host ?? ''}`, "frame-ancestors 'self'"];
      const page = await servePage(installation, path === '/' ? '/index.html' : path, policy);
      // The name of a file under assets changes with its content.
      const lasts = page.status === 200 && path.startsWith('/assets/');
      const cache = lasts ? 'max-age=31536000, immutable' : 'no-store';
      response
        .writeHead(page.status, {
          ...page.headers,
          'cache-control': cache,
          'cross-origin-opener-policy': 'same-origin',
        })
        .end(page.body);
    }
  }

  return createServer((request, response) => {
    for (const [name, value] of Object.entries(ALWAYS)) response.setHeader(name, value);
    answer(request, response).catch(() => response.destroy());
  });
}
