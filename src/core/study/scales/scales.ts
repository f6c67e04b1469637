// The three scales, and the file that holds each subject's products at them.
//
// The file is a run of chunks of voxels. Each has two layers per scale, of subjects × CHUNK_SLOTS values: at first the
// two modalities' filtered images, and in the end the products and their blurred copy, with a row per family.
// A third image's patterns follow the last chunk, and are numbered as further layers.
import { SCALE_NAMES } from '../../../contract/analysis/scales';
import type { RunRecord } from '../../../contract/run/run';
import { sharedIntegers } from '../../numeric/arrays';
import type { Matrix } from '../../numeric/heap';
import { lengthUnit } from '../../space/lengths';
import { placeSize } from '../../space/space';
import { gatherFloats, scatterFloats } from '../../space/values';
import { isSmooth } from '../smoothness';
import type { Study } from '../study';
import { copyAccess } from '../working-copy/access';
import { blockOrder, CHUNK_SLOTS, chunkCount, type CopyFile } from '../working-copy/layout';
import { FINE, patternCount } from './third-image';

export const SCALE_COUNT = SCALE_NAMES.length;
export const LAYER_COUNT = 2 * SCALE_COUNT;
const PAGE_BYTES = 4 * CHUNK_SLOTS;

/** SDs of Gaussian blurs in mm; 0 for none. */
export interface ScaleRule {
  /** Each image loses this blur of itself. */
  removed: number;
  /** The test blurs the products by this. */
  products: number;
}

/** In voxels. White noise leaves a region of correlation in specks, unless its products are blurred. */
const WHITE_BLUR = 1.7;

export function scaleWidths({ mask, summary }: Study): NonNullable<RunRecord['resolved']['scaleWidths']> {
  const unit = lengthUnit(mask);
  return { middle: 12 * unit, fine: 3 * unit, ...(!isSmooth(summary) && { whole: WHITE_BLUR * placeSize(mask) }) };
}

/** In the order of SCALE_NAMES. */
export function scaleRules(study: Study): ScaleRule[] {
  const { whole = 0, middle, fine } = scaleWidths(study);
  return [
    { removed: 0, products: whole },
    { removed: middle, products: 0 },
    { removed: fine, products: fine },
  ];
}

/** Plain data, valid in every thread. */
export interface ScaleStore {
  file: CopyFile;
  subjectCount: number;
  patternCount: number;
  /** The mask voxel in each slot, and the slot of each mask voxel. */
  order: Int32Array;
  slots: Int32Array;
}

/** A filled store. */
export interface Scales {
  store: ScaleStore;
  /** Per scale, the correlation between the images of two members of a family, from 0 to 1. */
  familyCorrelations: number[];
}

export function scaleStore(study: Study, file: CopyFile): ScaleStore {
  const order = sharedIntegers(blockOrder(study.mask));
  const slots = sharedIntegers(order);
  order.forEach((voxel, slot) => (slots[voxel] = slot));
  return { file, subjectCount: study.summary.subjectCount, patternCount: patternCount(study, FINE), order, slots };
}

export function storeBytes({ subjectCount, patternCount, order }: ScaleStore): number {
  return chunkCount(order.length) * (LAYER_COUNT + patternCount) * subjectCount * PAGE_BYTES;
}

export function chunkVoxels({ order }: ScaleStore, chunk: number): Int32Array {
  return order.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS);
}

function rowStart({ subjectCount, order }: ScaleStore, chunk: number, layer: number, row: number): number {
  const region = layer < LAYER_COUNT ? chunk * LAYER_COUNT + layer : layer * chunkCount(order.length) + chunk;
  return (region * subjectCount + row) * PAGE_BYTES;
}

/** Moves a layer's first rows, as many as the matrix has. Its columns are a chunk's slots. */
export function moveChunk(way: 'read' | 'write', store: ScaleStore, chunk: number, layer: number, rows: Matrix): void {
  copyAccess[way](store.file, rowStart(store, chunk, layer, 0), rows.values);
}

/** Moves one row of a layer, as a map over the whole mask. */
export function moveMap(way: 'read' | 'write', store: ScaleStore, layer: number, row: number, map: Float32Array): void {
  const page = new Float32Array(CHUNK_SLOTS);
  for (let chunk = 0; chunk < chunkCount(map.length); chunk++) {
    const voxels = chunkVoxels(store, chunk);
    if (way === 'write') {
      gatherFloats(page, map, voxels);
      page.fill(0, voxels.length);
    }
    copyAccess[way](store.file, rowStart(store, chunk, layer, row), page);
    if (way === 'read') scatterFloats(map, voxels, page);
  }
}
