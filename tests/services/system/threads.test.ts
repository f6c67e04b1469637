import { expect, onTestFinished, test, vi } from 'vitest';
import { defaultThreads, threadLimits, withThreads } from '../../../src/services/system/threads';

vi.mock('node:os', () => ({ availableParallelism: () => 256 }));

/** The threads that each of these pieces of work gets, when all go at once. */
function together(wanted, ...rest) {
  return withThreads(wanted, async (threads) => [threads, ...(rest.length > 0 ? await together(...rest) : [])]);
}

test("the user's setting holds up to the most that a server was started with", () => {
  const usual = { ...threadLimits };
  onTestFinished(() => void Object.assign(threadLimits, usual));
  const threadsWith = (allowed, preferred) => Object.assign(threadLimits, { allowed, preferred }) && defaultThreads();
  expect([threadsWith(Infinity, null), threadsWith(8, null), threadsWith(8, 3), threadsWith(8, 30)]).toEqual([
    256, 8, 3, 8,
  ]);
});

test('only in Electron does work on many cores share fewer than 100 threads', async () => {
  expect(await together(256, 256)).toEqual([256, 256]);
  process.versions.electron = '25';
  onTestFinished(() => void delete process.versions.electron);
  const all = defaultThreads();
  expect(await together(all, all, all, 1)).toEqual([64, 16, 1, 1]);
  await expect(withThreads(all, () => Promise.reject(new Error('failed')))).rejects.toThrow();
  expect(await together(all)).toEqual([64]);
});
