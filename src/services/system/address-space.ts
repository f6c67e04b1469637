// Working under "ulimit -v", which many shared servers set. It counts addresses that are reserved and never used, and
// by default Node reserves 10 GB of them for each WebAssembly memory: one in every thread, and one more to draw figures.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { InputError, messageOf } from '../../contract/common/problem';

const MB = 2 ** 20;
const PAGE_BYTES = 65_536;
const GUARDED_MEMORY = 10_240 * MB;
const LARGEST_MEMORY = 2048 * MB;
/** Node's own reservations, measured on Node 20 with some to spare. A worker's is with the code range below. */
const MAIN_THREAD = 1100 * MB;
const WORKER_THREAD = 160 * MB;
/** Of the limit: what one WebAssembly memory may grow to, and what is left free for ordinary arrays. */
const SHARE = { memory: 1 / 12, arrays: 1 / 5 };

export const UNGUARDED_FLAG = '--disable-wasm-trap-handler';
/** By default each worker reserves 512 MB for compiled code, of which it uses a few. */
export const SMALL_WORKER = { codeRangeSizeMb: 64 };

/** In bytes, or null if there is none. Only Linux enforces one. */
export function addressLimit(): number | null {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1];
    return bytes === undefined ? null : Number(bytes);
  } catch {
    return null;
  }
}

function memoryBytes(limit: number): number {
  return Math.min(LARGEST_MEMORY, SHARE.memory * limit);
}

function threadsBeside(limit: number, memory: number): number {
  return Math.floor(((1 - SHARE.arrays) * limit - MAIN_THREAD - 2 * memory) / (memory + WORKER_THREAD));
}

/** The flags with which Node must start to fit. They cost some speed, so a limit that leaves room gets none. */
export function flagsToFit(limit: number, cores = availableParallelism()): string[] {
  if (threadsBeside(limit, GUARDED_MEMORY) >= cores) return [];
  return [UNGUARDED_FLAG, `--wasm-max-mem-pages=${Math.floor(memoryBytes(limit) / PAGE_BYTES)}`];
}

/** How many workers fit beside this process's main thread. It may be 0. */
export function threadsThatFit(limit: number, unguarded = process.execArgv.includes(UNGUARDED_FLAG)): number {
  return Math.max(0, threadsBeside(limit, unguarded ? memoryBytes(limit) : GUARDED_MEMORY));
}

export function isOutOfMemory(error: unknown): boolean {
  return /WebAssembly\.(Memory|Instance|instantiate)|allocation failed|out of memory|ENOMEM|EAGAIN/i.test(
    messageOf(error),
  );
}

export class LimitTooLow extends InputError {
  constructor(limit: number) {
    super({
      cause: `This system limits a program's address space to ${(limit / 2 ** 30).toFixed(1)} GB (ulimit -v ${Math.round(limit / 1024)}), and the work does not fit in that.`,
      remedy:
        'Raise it with "ulimit -v unlimited", ask Slurm for more --memory, or ask who runs the system. Finished parts of a run are kept.',
    });
  }
}
