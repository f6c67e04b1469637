import { fchmodSync, fstatSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, InvalidArgumentError } from 'commander';
import { InputError } from '../contract/common/problem';
import type { ServeOptions, Serving } from '../server';
import { hasBrowser, openBrowser } from '../server/open-browser';
import { quoted } from '../services/slurm/scripts';
import type { Installation } from '../services/system/installation';
import { threadLimits } from '../services/system/threads';
import { threadsOption } from './setting-options';
import { onInterrupt } from './terminal';

const MINUTE_MS = 60_000;
/** How long a server whose terminal has gone waits for its user, once its work is done. */
const IDLE_MINUTES = 60;

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0 to 65535.');
}

/** The address holds the token. If it is about to go into a file, such as a Slurm job's log, others must not read that. */
function keepOutputPrivate(): void {
  const output = fstatSync(process.stdout.fd);
  if (process.platform === 'win32' || !output.isFile() || (output.mode & 0o077) === 0) return;
  try {
    fchmodSync(process.stdout.fd, output.mode & 0o700);
  } catch {
    throw new InputError({
      cause: 'The address would be written to a file that others can read, and they could then open your data.',
      remedy: 'Send the output to a file of your own.',
    });
  }
}

/** A user that the system has no entry for, as in some containers, has no name. */
function loginPrefix(): string {
  try {
    return `${userInfo().username}@`;
  } catch {
    return '';
  }
}

function sshLine(forwarding: string): string {
  // A cluster's nodes are reached through the one that the job was submitted on.
  const { SLURM_SUBMIT_HOST: gate = hostname() } = process.env;
  const jump = gate === hostname() ? [] : ['-J', loginPrefix() + gate];
  const words = ['ssh', '-N', '-C', ...jump, '-L', forwarding, loginPrefix() + hostname()];
  return words.map((word) => (/^[\w@:./-]+$/.test(word) ? word : quoted(word))).join(' ');
}

/** A dropped SSH session ends no run. But no one is left to stop the server, so it stops once it is no longer used. */
function outliveTerminal(serving: Serving, stop: () => void): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  let watch: NodeJS.Timeout | undefined;
  let idle = 0;
  process.on('SIGHUP', () => {
    watch ??= setInterval(() => {
      idle = serving.inUse() ? 0 : idle + 1;
      if (idle >= IDLE_MINUTES) stop();
    }, MINUTE_MS).unref();
  });
}

async function serveUntilStopped(installation: Installation, options: ServeOptions, browser: boolean): Promise<void> {
  keepOutputPrivate();
  // With this set, the socket's library would log every message, and so the token.
  delete process.env.DEBUG;
  const serving = await (await import('../server')).serve(installation, options);
  const stopped = new Promise<void>((stop) => {
    onInterrupt(stop);
    outliveTerminal(serving, stop);
  });
  // As in Electron, a fault in one request is no reason to end a run.
  process.on('unhandledRejection', (error) => console.error(error));
  console.log(serving.address);
  console.error(
    [
      '\nOpen this address in a browser. Keep it to yourself: it lets anyone on this computer work with your files.',
      'From another computer, first enter this there:',
      `  ${sshLine(serving.forwarding)}`,
      'Runs go on when the page is closed. Ctrl+C stops the server.',
    ].join('\n'),
  );
  if (browser && options.socket === undefined && hasBrowser()) {
    const done = Promise.race([serving.visited, stopped, sleep(2 * MINUTE_MS, null, { ref: false })]);
    openBrowser(serving.address, done).catch(() => console.error('No browser could be started from here.'));
  }
  await stopped;
  await serving.stop();
  console.error('Stopped. Finished parts of a run are kept, and it can be resumed.');
}

export function serveCommand(installation: Installation): Command {
  const threads = threadsOption();
  threads.description = 'The most threads that the window may use.';
  return new Command('serve')
    .description("Show the app's window in a browser, as on a server with no display. Prints the address to open.")
    .argument('[project]', "A project, or a run's folder, to open.")
    .option('--port <number>', 'The port on 127.0.0.1. (default: any that is free)', parsePort)
    .option('--socket <path>', "Listen on a Unix socket that only you can open. --port is then the tunnel's near end.")
    .option('--no-browser', 'Do not start a browser.')
    .addOption(threads)
    .action((project: string | undefined, options: ServeOptions & { browser: boolean; threads: number }) => {
      threadLimits.allowed = options.threads;
      return serveUntilStopped(installation, { ...options, project }, options.browser);
    });
}
