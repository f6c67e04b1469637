// How long a finished run takes to open, from `tcgp serve` in Chromium and in Electron, in turn on one display.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, symlink, writeFile } from 'node:fs/promises';
import { loadavg } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { chromium, type Page } from 'playwright-core';

const ROUNDS = 7;
const SIZE = { width: 1280, height: 800 };
const FLAGS = ['--disable-gpu', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];

async function lineLike(stream: Readable, pattern: RegExp): Promise<string> {
  for await (const line of createInterface({ input: stream })) {
    const found = pattern.exec(line);
    if (found) return found[0];
  }
  throw new Error(`A program ended before it printed ${pattern.source}.`);
}

/** From the click on the recent project until the clusters, the viewer and the scatter plot are all there. */
async function secondsToOpen(page: Page, name: string): Promise<number> {
  await page.getByText('Recent projects').waitFor();
  const milliseconds = await page.getByRole('button', { name }).evaluate(async (button: HTMLElement) => {
    const parts = ['table tbody tr', 'iframe.loaded', '[aria-label^="Scatter of"]'];
    const start = performance.now();
    button.click();
    while (!parts.every((part) => document.querySelector(part))) await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });
  await page.getByRole('button', { name: 'Close project' }).click();
  await page.getByText('Recent projects').waitFor();
  return milliseconds / 1000;
}

/** `runtimeTool` prints the folder of an Electron. */
export async function timeOpening(run: string, scratch: string, runtimeTool: string): Promise<void> {
  const started: ChildProcess[] = [];
  const start = (program: string, words: string[], env = {}): ChildProcess & Record<'stdout' | 'stderr', Readable> => {
    const child = spawn(program, words, { env: { ...process.env, HOME: scratch, XDG_CONFIG_HOME: scratch, ...env } });
    started.unshift(child);
    return child;
  };
  await mkdir(join(scratch, 'TCGP Desktop'));
  await writeFile(join(scratch, 'TCGP Desktop/tcgp-preferences.json'), JSON.stringify({ recent: [run] }));
  const runtime = join(scratch, 'electron');
  await cp(execFileSync(runtimeTool, { encoding: 'utf8' }).trim(), runtime, { recursive: true });
  await symlink(resolve('.'), join(runtime, 'resources/app'));

  try {
    const display = start('Xvfb', ['-displayfd', '1', '-screen', '0', '2800x960x24', '-nolisten', 'tcp']);
    const env = { DISPLAY: `:${await lineLike(display.stdout, /\d+/)}` };
    const electron = start(join(runtime, 'electron'), [...FLAGS, '--remote-debugging-port=0'], env);
    const debugging = await lineLike(electron.stderr, /ws:\S+/);
    const server = start(process.execPath, ['bin/tcgp.js', 'serve', '--no-browser']);
    const browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
      headless: false,
      args: [...FLAGS, '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      env: { ...process.env, ...env },
    });
    const served = await browser.newPage({ viewport: SIZE });
    await served.goto(await lineLike(server.stdout, /http\S+/));
    const [desktop] = (await chromium.connectOverCDP(debugging, { noDefaults: true })).contexts()[0].pages();
    await desktop.setViewportSize(SIZE);

    const fronts = Object.entries({ Electron: desktop, served }).map(([name, page]) => ({
      name,
      page,
      times: [] as number[],
    }));
    for (let round = 0; round < ROUNDS; round++)
      for (const { page, times } of round % 2 ? [...fronts].reverse() : fronts)
        times.push(await secondsToOpen(page, basename(run)));
    await browser.close();
    const medians = fronts.map(({ name, times }) => {
      const median = [...times].sort((one, other) => one - other)[ROUNDS >> 1];
      console.log(`${name}: median ${median.toFixed(2)} s, of ${times.map((time) => time.toFixed(2)).join(', ')}`);
      return median;
    });
    console.log(
      `  served takes ${(medians[1] / medians[0]).toFixed(2)} times as long, at a load of ${loadavg()[0].toFixed(1)}`,
    );
  } finally {
    for (const child of started) if (child.kill()) await once(child, 'exit');
  }
}
