import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { VoxelArray } from '../../contract/study/space';
import { indicesWhere } from '../../core/numeric/arrays';

/** A volume in memory, or its place in the scratch file. */
type Row = Float32Array | { position: number; length: number };

/**
 * Takes a series volume by volume and gives it back voxel by voxel, in bounded memory. A voxel gets a slot when it
 * first changes, so the background costs nothing. Values are kept less the first volume's, which saves their digits.
 */
export class SeriesStore {
  /** The voxel of each slot. */
  readonly voxels: number[] = [];
  private start = new Float64Array(0);
  private unchanged: Int32Array = new Int32Array(0);
  private readonly rows: Row[] = [];
  private file: number | null = null;
  private fileBytes = 0;
  /** The scratch file's name, if that could not be removed at once. */
  private leftName: string | null = null;

  /** What exceeds `freeBytes` goes to a scratch file in the folder. */
  constructor(
    private readonly folder: string,
    private freeBytes: number,
  ) {}

  add(values: VoxelArray): void {
    if (this.rows.length === 0) {
      this.start = new Float64Array(values);
      this.unchanged = indicesWhere(values.length, (voxel) => Number.isFinite(values[voxel]));
    }
    const { start, unchanged, voxels } = this;
    let left = 0;
    for (let at = 0; at < unchanged.length; at++) {
      const voxel = unchanged[at];
      if (values[voxel] === start[voxel]) unchanged[left++] = voxel;
      else voxels.push(voxel);
    }
    this.unchanged = unchanged.subarray(0, left);
    const row = new Float32Array(voxels.length);
    for (let slot = 0; slot < row.length; slot++) row[slot] = values[voxels[slot]] - start[voxels[slot]];
    this.freeBytes -= row.byteLength;
    this.rows.push(this.freeBytes >= 0 ? row : this.spill(row));
  }

  /** Fills `target`, volumes × `width`, from the slots that begin at `first`. */
  read(first: number, width: number, target: Float32Array): void {
    target.fill(0);
    this.rows.forEach((row, time) => {
      const count = Math.min(width, row.length - first);
      if (count <= 0) return;
      const line = target.subarray(time * width, time * width + count);
      if (row instanceof Float32Array) line.set(row.subarray(first, first + count));
      else if (
        this.file === null ||
        readSync(this.file, line, 0, line.byteLength, row.position + 4 * first) < 4 * count
      )
        throw new Error('The scratch file could not be read back.');
    });
  }

  close(): void {
    if (this.file !== null) closeSync(this.file);
    this.file = null;
    // Node repeats a removal only if it is recursive.
    if (this.leftName !== null) rmSync(this.leftName, { force: true, recursive: true, maxRetries: 8 });
    this.leftName = null;
  }

  private spill(row: Float32Array): Row {
    if (this.file === null) {
      const path = join(this.folder, `.falff-${randomUUID()}`);
      this.file = openSync(path, 'wx+', 0o600);
      // Without a name it goes when it is closed, so not even a crash leaves a subject's data behind.
      try {
        unlinkSync(path);
      } catch {
        this.leftName = path;
      }
    }
    writeFileSync(this.file, row);
    this.fileBytes += row.byteLength;
    return { position: this.fileBytes - row.byteLength, length: row.length };
  }
}
