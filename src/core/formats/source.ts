/** A file as a format sees it. Its bytes are already decompressed if it was compressed. */
export interface Source {
  path: string;
  /** The first `START_BYTES` or more, unless the file is shorter. */
  start: Uint8Array;
  /** The first `count` bytes, or all if there are fewer. */
  read(count: number): Promise<Uint8Array>;
  /** The first of these files that exists. */
  find(paths: string[]): Promise<Source | null>;
}

/** Enough to hold a NIfTI-2 header, and to tell every format from the others. */
export const START_BYTES = 540;
