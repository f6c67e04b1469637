import { sequence, sharedFloats } from '../numeric/arrays';
import { clear, floats, matrix, padded, part, withHeap, type Floats, type Matrix } from '../numeric/heap';
import { moveColumns } from '../numeric/move';
import { gather } from '../space/values';
import { copyAccess } from './working-copy/access';
import { CHUNK_SLOTS, covariateStart, PANEL_SLOTS, regionStart, type CopyFile } from './working-copy/layout';

/** Electron refuses buffers of 2 GB, so rows are spread over slabs of at most 1 GB. */
const SLAB_VALUES = 2 ** 28;
/** The most that is read at once. It divides a chunk. */
export const STRIP_SLOTS = 128;

/** With more, the panels being written would crowd one another out of the processor's cache. */
const LANES_AT_ONCE = 4 * PANEL_SLOTS;

export interface ImagesOnDisk {
  file: CopyFile;
  /** A modality, or the third image of a file with so many chunks. */
  role: number | { chunks: number };
  subjectCount: number;
  /** For each mask voxel. */
  slots: Int32Array;
}

/** One modality's rows × voxels, in memory that all workers share or else in a working copy on disk. */
export interface ImageStack {
  slabs: Float32Array[];
  rowsPerSlab: number;
  stride: number;
  rowCount: number;
  onDisk?: ImagesOnDisk;
}

export function createStack(rowCount: number, stride: number): ImageStack {
  const rowsPerSlab = Math.max(1, Math.floor(SLAB_VALUES / stride));
  const slabs: Float32Array[] = [];
  for (let row = 0; row < rowCount; row += rowsPerSlab)
    slabs.push(sharedFloats(Math.min(rowsPerSlab, rowCount - row) * stride));
  return { slabs, rowsPerSlab, stride, rowCount };
}

export function stackOnDisk(rowCount: number, onDisk: ImagesOnDisk): ImageStack {
  return { slabs: [], rowsPerSlab: 0, stride: onDisk.slots.length, rowCount, onDisk };
}

export function stacksOnDisk(rowCount: number, onDisk: Omit<ImagesOnDisk, 'role'>): [ImageStack, ImageStack] {
  return [stackOnDisk(rowCount, { ...onDisk, role: 0 }), stackOnDisk(rowCount, { ...onDisk, role: 1 })];
}

/** Only for a stack in memory. */
export function stackRows({ slabs, rowsPerSlab, stride, rowCount, onDisk }: ImageStack): Float32Array[] {
  if (onDisk) throw new Error('These images are on disk: use gatherVoxels.');
  return Array.from({ length: rowCount }, (_, row) => {
    const start = (row % rowsPerSlab) * stride;
    return slabs[Math.floor(row / rowsPerSlab)].subarray(start, start + stride);
  });
}

/** Some of the wanted voxels, which lie close together in the working copy. */
export interface Strip {
  /** Places in the list of wanted voxels. */
  columns: Int32Array;
  /** Where each lies among the strip's slots. */
  lanes: Int32Array;
  panelCount: number;
  /** Fills the start of `panels` with panelCount × rows × PANEL_SLOTS values. */
  read(stack: ImageStack, panels: Floats): void;
}

/** The places in `slots` sorted by strip, and where each strip's end. */
function sortByStrip(slots: Int32Array): { columns: Int32Array; ends: Int32Array } {
  let highest = 0;
  for (let column = 0; column < slots.length; column++) highest = Math.max(highest, slots[column]);
  const stripOf = (column: number): number => Math.floor(slots[column] / STRIP_SLOTS);
  const ends = new Int32Array(Math.floor(highest / STRIP_SLOTS) + 2);
  for (let column = 0; column < slots.length; column++) ends[stripOf(column) + 1]++;
  for (let strip = 1; strip < ends.length; strip++) ends[strip] += ends[strip - 1];
  const columns = new Int32Array(slots.length);
  for (let column = 0; column < slots.length; column++) columns[ends[stripOf(column)]++] = column;
  return { columns, ends };
}

/** Renumbers slots from the start of the first panel that holds one. */
function toLanes(slots: Int32Array): { first: number; panelCount: number } {
  let [lowest, highest] = [slots[0], slots[0]];
  for (let at = 1; at < slots.length; at++) {
    lowest = Math.min(lowest, slots[at]);
    highest = Math.max(highest, slots[at]);
  }
  const first = lowest - (lowest % PANEL_SLOTS);
  for (let at = 0; at < slots.length; at++) slots[at] -= first;
  return { first, panelCount: Math.ceil((highest + 1 - first) / PANEL_SLOTS) };
}

/** Divides the wanted voxels into strips, in the order in which they are best read. Both modalities lie alike. */
export function* stripsOf({ onDisk }: ImageStack, voxels: Int32Array): Generator<Strip, void> {
  const slots = onDisk ? gather(onDisk.slots, voxels) : sequence(voxels.length);
  const { columns, ends } = sortByStrip(slots);
  const allLanes = gather(slots, columns);
  for (let strip = 0, start = 0; start < columns.length; start = ends[strip++]) {
    if (ends[strip] === start) continue;
    const own = columns.subarray(start, ends[strip]);
    const lanes = allLanes.subarray(start, ends[strip]);
    const { first, panelCount } = toLanes(lanes);
    yield {
      columns: own,
      lanes,
      panelCount,
      read: (stack, panels) => {
        if (!stack.onDisk) {
          toPanels(stackRows(stack), gather(voxels, own), panels);
          return;
        }
        const { file, subjectCount, role } = stack.onDisk;
        const chunk = Math.floor(first / CHUNK_SLOTS);
        const region =
          typeof role === 'number'
            ? regionStart(subjectCount, chunk, role)
            : covariateStart(subjectCount, role.chunks, chunk);
        const target = panels.subarray(0, panelCount * PANEL_SLOTS * stack.rowCount);
        copyAccess.read(file, region + (first % CHUNK_SLOTS) * stack.rowCount * 4, target);
      },
    };
  }
}

/** Where each lane's first row lies among panels of `rowCount` rows. Its later rows follow at steps of PANEL_SLOTS. */
export function laneStarts(lanes: Int32Array, rowCount: number, starts = new Int32Array(lanes.length)): Int32Array {
  for (let at = 0; at < lanes.length; at++) {
    const within = lanes[at] % PANEL_SLOTS;
    starts[at] = (lanes[at] - within) * rowCount + within;
  }
  return starts;
}

/** Lays the listed columns of some rows out in panels. */
function toPanels(rows: Float32Array[], columns: Int32Array, panels: Float32Array): void {
  const starts = laneStarts(sequence(columns.length), rows.length);
  for (let first = 0; first < columns.length; first += LANES_AT_ONCE) {
    const end = Math.min(columns.length, first + LANES_AT_ONCE);
    for (let row = 0; row < rows.length; row++) {
      const values = rows[row];
      for (let lane = first; lane < end; lane++) panels[starts[lane] + row * PANEL_SLOTS] = values[columns[lane]];
    }
  }
}

/** The same for the first `count` columns of a chunk's rows, on the kernels' heap. Gives the part of `panels` that they fill. */
export function chunkToPanels(chunk: Floats, rows: number, count: number, panels: Floats): Floats {
  const used = part(panels, 0, padded(count) * rows);
  const target = { values: used, rows, columns: PANEL_SLOTS, stride: PANEL_SLOTS };
  clear(used);
  for (let first = 0, all = sequence(count); first < count; first += LANES_AT_ONCE) {
    const columns = all.subarray(first, first + LANES_AT_ONCE);
    moveColumns('copy', target, laneStarts(columns, rows), { values: chunk, stride: CHUNK_SLOTS }, columns);
  }
  return used;
}

function gatherFromDisk(stack: ImageStack, voxels: Int32Array, result: Matrix): void {
  const panels = { values: floats(STRIP_SLOTS * result.rows), stride: PANEL_SLOTS };
  for (const strip of stripsOf(stack, voxels)) {
    strip.read(stack, panels.values);
    moveColumns('copy', result, strip.columns, panels, laneStarts(strip.lanes, result.rows));
  }
}

/** Rows × the listed voxels, on the kernels' heap. */
export function gatherVoxels(stack: ImageStack, voxels: Int32Array): Matrix {
  const result = matrix(stack.rowCount, voxels.length);
  if (stack.onDisk) {
    withHeap(() => gatherFromDisk(stack, voxels, result));
    return result;
  }
  stackRows(stack).forEach((row, index) => {
    const start = index * result.stride;
    for (let voxel = 0; voxel < voxels.length; voxel++) result.values[start + voxel] = row[voxels[voxel]];
  });
  return result;
}
