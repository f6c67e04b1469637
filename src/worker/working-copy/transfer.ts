// A worker's reads and writes of the working copy, through the descriptor that the main thread opened.
import { readSync, writeSync } from 'node:fs';
import { explained } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { copyAccess } from '../../core/study/working-copy/access';
import type { CopyFile } from '../../core/study/working-copy/layout';

function transfer(
  move: typeof readSync | typeof writeSync,
  file: CopyFile,
  position: number,
  values: Float32Array,
): void {
  const step = move as (
    descriptor: number,
    values: Float32Array,
    offset: number,
    length: number,
    position: number,
  ) => number;
  const requireOpen = (): void => {
    if (Atomics.load(file.closed, 0) !== 0) throw new Error("The study's images were used after it was closed.");
  };
  requireOpen();
  try {
    for (let done = 0; done < values.byteLength;) {
      const count = step(file.descriptor, values, done, values.byteLength - done, position + done);
      if (count === 0) {
        const cause = 'The working copy of the images is cut short.';
        throw new InputError({ file: file.folder, cause, remedy: 'Try again. Finished parts of a run are kept.' });
      }
      done += count;
    }
  } catch (error) {
    throw explained(file.folder, error);
  }
  // Once closed, the descriptor's number may stand for another file.
  requireOpen();
}

export function readCopy(file: CopyFile, position: number, target: Float32Array): void {
  transfer(readSync, file, position, target);
}

export function writeCopy(file: CopyFile, position: number, values: Float32Array): void {
  transfer(writeSync, file, position, values);
}

copyAccess.read = readCopy;
copyAccess.write = writeCopy;
