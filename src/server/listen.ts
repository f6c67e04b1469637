import { once } from 'node:events';
import { lstat, stat } from 'node:fs/promises';
import type { Server } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import { errorCode, withFile } from '../contract/common/file-error';
import { InputError } from '../contract/common/problem';
import { removeFile } from '../services/system/busy-files';

/** By number everywhere. "localhost" may also mean ::1, where someone else could be listening at the same port. */
export const LOOPBACK = '127.0.0.1';
/** macOS's limit, a little under Linux's. Node would cut a longer path short without a word. */
const MOST_SOCKET_BYTES = 103;

/** Gives the port, which the system picks if this is 0. */
export async function listenOnPort(server: Server, port: number): Promise<number> {
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    const fault = { EADDRINUSE: 'is in use', EACCES: 'is not allowed to you' }[errorCode(error) ?? ''];
    const remedy = 'Choose another, or leave out --port to get a free one.';
    throw fault ? new InputError({ cause: `Port ${port} ${fault}.`, remedy }) : error;
  });
  return (server.address() as AddressInfo).port;
}

/** A server that was killed leaves its socket behind. */
async function isAbandoned(path: string): Promise<boolean> {
  const probe = connect(path);
  return once(probe, 'connect')
    .then(
      () => false,
      (error: unknown) => errorCode(error) === 'ECONNREFUSED',
    )
    .finally(() => probe.destroy());
}

export async function listenOnSocket(server: Server, file: string): Promise<void> {
  if (process.platform === 'win32')
    throw new InputError({ cause: 'Windows has no such socket.', remedy: 'Leave out --socket.' });
  if (Buffer.byteLength(file) > MOST_SOCKET_BYTES || file.includes(':'))
    throw new InputError({
      file,
      cause: `A socket's path can have at most ${MOST_SOCKET_BYTES} bytes, and for ssh no colon.`,
      remedy: 'Choose another.',
    });
  await withFile(dirname(file), () => stat(dirname(file)));
  const there = await lstat(file).catch(() => null);
  if (there && !(there.isSocket() && there.uid === process.getuid?.() && (await isAbandoned(file))))
    throw new InputError({ file, cause: 'This is in use, and was left as it is.', remedy: 'Choose another name.' });
  if (there) await withFile(file, () => removeFile(file));
  // So that it is private from its first moment. The socket is made before `listen` returns.
  const usual = process.umask(0o177);
  server.listen(file);
  process.umask(usual);
  await withFile(file, () => once(server, 'listening'));
}
