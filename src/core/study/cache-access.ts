import type { CacheFile } from './cache-layout';

/** Moves all of `values` from or to a byte position. */
type Transfer = (file: CacheFile, position: number, values: Float32Array) => void;

function refuse(): never {
  throw new Error("A study's images can be read only in a worker.");
}

/** The worker fills this in, since `core` knows no file system. */
export const cacheAccess: { read: Transfer; write: Transfer } = { read: refuse, write: refuse };
