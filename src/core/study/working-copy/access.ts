import type { CopyFile } from './layout';

/** Moves all of `values` from or to a byte position. */
type Transfer = (file: CopyFile, position: number, values: Float32Array) => void;

function refuse(): never {
  throw new Error("A study's images can be read only in a worker.");
}

/** The worker fills this in, since `core` knows no file system. */
export const copyAccess: { read: Transfer; write: Transfer } = { read: refuse, write: refuse };
