import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Cancelled, withPool } from '../../../src/services/system/pool';
import { dismissWorkers, LONGEST_WAIT_MS } from '../../../src/services/system/workers';
import { scratchFolders } from '../../support/scratch';
import { TCGP, writeStudy } from '../../support/study-files';
import { wholeMask } from '../../support/grids';

const scratch = scratchFolders();
const installation = { workerFile: join(scratch(), 'worker.js') };
writeFileSync(
  installation.workerFile,
  `const { threadId } = require('node:worker_threads');
  module.exports = ({ name }) => name === 'refuse' ? { ok: false, problem: { cause: 'No.' } } : { ok: true, value: threadId };`,
);

const threadOf = (work = () => undefined, options = {}) =>
  withPool(installation, { threads: 1, ...options }, async (pool) => {
    const thread = await pool.run('name');
    await work(pool);
    return thread;
  });

afterEach(async () => {
  vi.useRealTimers();
  await dismissWorkers();
});

test('a thread serves one piece of work after another, but never two at once', async () => {
  const first = await threadOf();
  expect(await threadOf()).toBe(first);
  let inner;
  expect(await threadOf(async () => (inner = await threadOf()))).toBe(first);
  expect(inner).not.toBe(first);
});

test('work that has ended cannot reach its threads', async () => {
  let kept;
  await threadOf((pool) => (kept = pool));
  await expect(kept.run('name')).rejects.toBeInstanceOf(Cancelled);
});

test.each([
  ['a task has failed', () => threadOf((pool) => pool.run('refuse').catch(() => undefined))],
  ['the work has failed', () => threadOf(() => Promise.reject(new Error('No.'))).catch(() => undefined)],
  [
    'the work was cancelled',
    (abort = new AbortController()) => threadOf(() => abort.abort(), { signal: abort.signal }),
  ],
  ['the project is closed', dismissWorkers],
  ['the project was closed during the work', () => threadOf(dismissWorkers)],
  [
    'it has waited long',
    async () => {
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      await threadOf();
      vi.advanceTimersByTime(LONGEST_WAIT_MS);
    },
  ],
])('a thread is not used again once %s', async (_, event) => {
  const first = await threadOf();
  await event();
  expect(await threadOf()).not.toBe(first);
});

test('waiting threads do not keep a command from ending', () => {
  const table = writeStudy(scratch(), { mask: wholeMask([4, 4, 3]), subjects: 12 });
  const timeout = LONGEST_WAIT_MS / 2;
  expect(spawnSync(process.execPath, [TCGP, 'check', '--subjects', table], { timeout }).status).toBe(0);
});
