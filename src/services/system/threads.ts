// How many threads this process's work may use.
import { availableParallelism } from 'node:os';

/**
 * Each worker has a WebAssembly memory, and Electron 25 gives a process no more than 100. One piece of work gets at most
 * `each`, and all that go at once share `together`, which leaves room for those that need a single thread.
 */
const IN_ELECTRON = { each: 64, together: 80 };
const inElectron = (): boolean => 'electron' in process.versions;

/** `allowed` is set as a server starts, and `preferred` is the user's setting in the window. */
export const threadLimits: { allowed: number; preferred: number | null } = { allowed: Infinity, preferred: null };
let working = 0;

export function mostThreads(): number {
  return Math.min(availableParallelism(), threadLimits.allowed, inElectron() ? IN_ELECTRON.each : Infinity);
}

export function defaultThreads(): number {
  return Math.min(mostThreads(), threadLimits.preferred ?? Infinity);
}

/** Gives the work as many of the threads that it wants as can start beside those that are working. */
export async function withThreads<Value>(wanted: number, work: (threads: number) => Promise<Value>): Promise<Value> {
  const threads = inElectron() ? Math.max(1, Math.min(wanted, IN_ELECTRON.together - working)) : wanted;
  working += threads;
  try {
    return await work(threads);
  } finally {
    working -= threads;
  }
}
