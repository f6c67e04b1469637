import { spawn } from 'node:child_process';
import { mkdtemp, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { removeFolder } from '../services/system/busy-files';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** Over SSH the browser that is wanted is at the other end. */
export function hasBrowser({ DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env): boolean {
  return !SSH_CONNECTION && (process.platform in OPENERS || Boolean(DISPLAY || WAYLAND_DISPLAY));
}

/**
 * Anyone can read a command line, so the browser is given a private file that leads on to the address. It lies in the
 * home folder until `done`, and is not hidden: a browser from a snap can read neither /tmp nor a hidden folder.
 */
export async function openBrowser(address: string, done: Promise<unknown>): Promise<void> {
  const folder = await mkdtemp(join(homedir(), 'tcgp-serve-'));
  try {
    const file = join(folder, 'open.html');
    const page = `<!doctype html><meta http-equiv="refresh" content="0;url=${address}"><a href="${address}">Open</a>`;
    await writeFile(file, page, { mode: 0o600 });
    const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [file], { stdio: 'ignore', detached: true });
    opener.unref();
    await new Promise((resolve, reject) => {
      opener.once('error', reject);
      void done.then(resolve);
    });
  } finally {
    await removeFolder(folder);
  }
}
