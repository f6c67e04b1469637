import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { SILENCE_MS, withLock } from '../../../src/services/run/lock';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { namesIn } from '../../support/small-run';

const scratch = scratchFolders();
const DEAD = spawnSync(process.execPath, ['--version']).pid;
const enter = (folder, options) => withLock(folder, async () => 'entered', options);

function age(file, milliseconds) {
  const then = new Date(statSync(file).mtimeMs - milliseconds);
  utimesSync(file, then, then);
}

function locked(text, silence = 0, name = '.lock') {
  const folder = scratch();
  writeFileSync(join(folder, name), text);
  age(join(folder, name), silence);
  return folder;
}

afterEach(() => vi.useRealTimers());

test.each([
  ['another host, whatever its process number means here', `${DEAD}@node7@boot@token`, 0, /writing this run, on node7/],
  ['a container with the name of this host', `${DEAD}@${hostname()}@other@token`, 0, /Another process/],
  ['a release without a heartbeat on another host', `${DEAD}@node7`, 10 * SILENCE_MS, /on node7/],
])('a lock is respected if it is from %s', async (_, text, silence, message) => {
  const folder = locked(text, silence);
  await expect(enter(folder)).rejects.toThrow(message);
  expect([namesIn(folder), readFileSync(join(folder, '.lock'), 'utf8')]).toEqual([['.lock'], text]);
});

test.each([
  ['a host that has fallen silent', '12@node7@boot@token', 2 * SILENCE_MS],
  ['before a restart, with a process number now in use', `${process.pid}@${hostname()}@other@token`, 2 * SILENCE_MS],
  ['a dead process of the first release', `${DEAD}@${hostname()}`, 0],
  ['a process killed before it wrote its name', '', 5000],
])('a lock is taken over if it is from %s', async (_, text, silence) => {
  const folder = locked(text, silence);
  expect([await enter(folder), namesIn(folder)]).toEqual(['entered', []]);
});

test("a lock is taken over at once from a dead process that had this one's number", async () => {
  const folder = scratch();
  const text = await withLock(folder, async () => readFileSync(join(folder, '.lock'), 'utf8'));
  expect(await enter(locked(text))).toBe('entered');
});

test("silence is judged by the file system's clock, not this host's", async () => {
  const folder = locked('12@node7@boot@token');
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 10 * SILENCE_MS });
  await expect(enter(folder)).rejects.toThrow(/on node7/);
});

test('of many who find a dead lock at once, one enters', async () => {
  for (const round of range(10)) {
    const folder = locked('12@node7@boot@token', 2 * SILENCE_MS);
    let [inside, most] = [0, 0];
    const visit = async (lock) => {
      most = Math.max(most, ++inside);
      await sleep(20);
      await lock.require().finally(() => inside--);
    };
    const ends = await Promise.allSettled(
      range(8).map((each) => sleep((each * round) % 3).then(() => withLock(folder, visit))),
    );
    expect(most).toBe(1);
    for (const { reason } of ends) if (reason) expect(reason.message).toMatch(/Another process is writing/);
  }
});

test('different parts are held together, but not one twice, nor any beside the whole', async () => {
  const folder = scratch();
  const part = (name) => ({ part: name });
  await withLock(
    folder,
    async () => {
      expect(await enter(folder, part('shard-1'))).toBe('entered');
      await expect(enter(folder, part('shard-0'))).rejects.toThrow(/Another process/);
      await expect(enter(folder)).rejects.toThrow(/Another process/);
    },
    part('shard-0'),
  );
  await withLock(folder, () => expect(enter(folder, part('shard-0'))).rejects.toThrow(/Another process/));
  expect(namesIn(folder)).toEqual([]);
});

test('a holder keeps its lock fresh, and once it has lost it neither writes nor removes the new one', async () => {
  const folder = scratch();
  const file = join(folder, '.lock');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  await withLock(folder, async (lock) => {
    const taken = statSync(file).mtimeMs;
    age(file, 2 * SILENCE_MS);
    vi.advanceTimersToNextTimer();
    for (let tries = 0; statSync(file).mtimeMs < taken && tries < 2000; tries++) await sleep(10);
    await expect(enter(folder)).rejects.toThrow(/Another process/);
    writeFileSync(file, '12@node7@boot@token');
    await expect(lock.require()).rejects.toThrow(/taken over/);
  });
  expect(readFileSync(file, 'utf8')).toBe('12@node7@boot@token');
});
