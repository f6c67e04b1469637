// The app as electron-builder packs it around the tests' Electron runtime, and a display to show it on.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { needShared, ROOT } from '../../support/outside';

const run = promisify(execFile);
const OUTPUT = join(ROOT, 'dist/e2e');
const CONFIGURATION = join(ROOT, 'electron-builder.yml');
/** In Electron's program this is followed by a version, a count, and a character for each fuse. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const FUSES = ['runAsNode', 'cookieEncryption', 'nodeOptions', 'inspect', 'asarIntegrity', 'onlyAsar'];
const firstFuse = (bytes) => bytes.indexOf(FUSE_MARK) + FUSE_MARK.length + 2;

export function readFuses(program) {
  const bytes = readFileSync(program);
  const start = firstFuse(bytes);
  return Object.fromEntries(FUSES.map((name, index) => [name, String.fromCharCode(bytes[start + index]) === '1']));
}

async function build(runtimeTool, draft) {
  const runtime = (await run(runtimeTool)).stdout.trim();
  const configuration = join(draft, 'configuration.yml');
  // This runtime is older than that fuse.
  writeFileSync(configuration, readFileSync(CONFIGURATION, 'utf8').replace(/.*grantFileProtocolExtra.*\n/, ''));
  const settings = [`-c.electronDist=${runtime}`, '-c.electronVersion=25.1.1', `-c.directories.output=${draft}`];
  const command = ['node_modules/electron-builder/cli.js', '--dir', '--linux', '--config', configuration, ...settings];
  await run(process.execPath, command, { cwd: ROOT });

  const bytes = readFileSync(join(draft, 'linux-unpacked/tcgp-desktop'));
  bytes.write('1', firstFuse(bytes) + FUSES.indexOf('inspect'));
  writeFileSync(join(draft, 'linux-unpacked/tcgp-inspectable'), bytes, { mode: 0o755 });
}

/**
 * Gives the program as it ships, and a twin with the one fuse on that Playwright needs to reach the main process.
 * Test files share the package of each build: the first to ask makes it, and the others wait for its draft.
 */
export async function packageApp(context) {
  const runtimeTool = needShared(context, 'tools/electron-runtime');
  const stamp = [join(ROOT, 'out/renderer/index.html'), CONFIGURATION].map((file) => statSync(file).mtimeMs).join('-');
  // The name holds the test runner's process number, so that a draft left by a killed run is not waited for.
  const [folder, draft] = [join(OUTPUT, stamp), join(OUTPUT, `${stamp}-${process.ppid}`)];
  mkdirSync(OUTPUT, { recursive: true });
  while (!existsSync(folder)) {
    if (mkdirSync(draft, { recursive: true }) === undefined) {
      await sleep(200);
      continue;
    }
    try {
      for (const old of readdirSync(OUTPUT).filter((name) => !name.startsWith(stamp)))
        rmSync(join(OUTPUT, old), { recursive: true });
      await build(runtimeTool, draft);
      if (!existsSync(folder)) renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  const [shipped, inspectable] = ['desktop', 'inspectable'].map((name) => join(folder, `linux-unpacked/tcgp-${name}`));
  return { shipped, inspectable };
}

export async function startDisplay() {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x960x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { name: `:${String(number).trim()}`, stop: () => server.kill() };
}

export const ELECTRON_FLAGS = ['--disable-gpu', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
