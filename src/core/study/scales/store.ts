// The file that holds a study's images at the scales, and in the end their products.
//
// The file is a run of chunks of voxels. Each has a few layers of subjects × CHUNK_SLOTS values. A layer first holds one
// modality at one scale, and later the products or their blurred copy, with a row per family. A third image's patterns
// follow the last chunk, and are numbered as further layers.
import type { Settings } from '../../../contract/analysis/settings';
import { shortcutsOf } from '../../analysis/shortcuts';
import { sharedIntegers } from '../../numeric/arrays';
import { floats, matrix, part, rowsOf, withHeap, type Floats, type Matrix } from '../../numeric/heap';
import { packRows, unpackRows } from '../../numeric/kernels';
import { gatherInto, onHeap, scatterInto } from '../../numeric/move';
import { isSmooth } from '../smoothness';
import type { Study } from '../study';
import { copyAccess } from '../working-copy/access';
import { blockOrder, CHUNK_SLOTS, chunkCount, type CopyFile } from '../working-copy/layout';
import { FINE, MOST_PATTERNS, patternCount } from './third-image';

interface Layout {
  /** The scales that are worked on together. */
  stages: number[][];
  /** Per scale, the layers of the two modalities, and those of the products and their blurred copy. */
  images: number[][];
  products: number[][];
  layerCount: number;
  /** Whether values take 16 bits. */
  isPacked: boolean;
}

// prettier-ignore
const APART = [[0, 1], [2, 3], [4, 5]];
/** Of method versions 1 and 2, whose runs must round as they did. */
const FULL: Layout = { stages: [[0, 1, 2]], images: APART, products: APART, layerCount: 6, isPacked: false };

/** The fine scale takes the whole scale's layers once that is done. Only white images need the fifth layer. */
// prettier-ignore
const COMPACT: Layout = {
  stages: [[0, 1], [2]],
  images: [[0, 1], [2, 3], [0, 1]],
  products: [[3, 4], [2], [0, 1]],
  layerCount: 4,
  isPacked: true,
};

/** Plain data, valid in every thread. */
export interface ScaleStore extends Layout {
  file: CopyFile;
  subjectCount: number;
  patternCount: number;
  /** The mask voxel in each slot, and the slot of each mask voxel. */
  order: Int32Array;
  slots: Int32Array;
}

export type Method = Pick<Settings, 'methodVersion'>;
type Way = 'read' | 'write';

const layoutOf = (method: Method): Layout => (shortcutsOf(method).packedScales ? COMPACT : FULL);

export function scaleStore(study: Study, file: CopyFile, method: Method): ScaleStore {
  const order = sharedIntegers(blockOrder(study.mask));
  const slots = sharedIntegers(order);
  order.forEach((voxel, slot) => (slots[voxel] = slot));
  const layout = layoutOf(method);
  return {
    ...layout,
    layerCount: Math.max(layout.layerCount, isSmooth(study.summary) ? 0 : layout.products[0][1] + 1),
    file,
    subjectCount: study.summary.subjectCount,
    patternCount: patternCount(study, FINE),
    order,
    slots,
  };
}

/** In words of 32 bits. A packed row has one for its step. */
const rowWords = ({ isPacked }: Layout): number => (isPacked ? 1 + CHUNK_SLOTS / 2 : CHUNK_SLOTS);

function bytesOf(layout: Layout, subjectCount: number, slotCount: number, patterns: number): number {
  return chunkCount(slotCount) * (layout.layerCount + patterns) * subjectCount * 4 * rowWords(layout);
}

export function storeBytes(store: ScaleStore): number {
  return bytesOf(store, store.subjectCount, store.order.length, store.patternCount);
}

/** As far as that is known before the images are read. */
export function likelyStoreBytes(method: Method, subjectCount: number, slotCount: number, hasThird: boolean): number {
  return bytesOf(layoutOf(method), subjectCount, slotCount, hasThird ? MOST_PATTERNS : 0);
}

export function chunkVoxels({ order }: ScaleStore, chunk: number): Int32Array {
  return order.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS);
}

/** Moves whole rows of a layer's chunk, from `row` on. */
function moveRows(way: Way, store: ScaleStore, chunk: number, layer: number, row: number, values: Floats): void {
  const { file, subjectCount, order, layerCount } = store;
  const region = layer < layerCount ? chunk * layerCount + layer : layer * chunkCount(order.length) + chunk;
  const position = (region * subjectCount + row) * 4 * rowWords(store);
  if (!store.isPacked) {
    copyAccess[way](file, position, values);
    return;
  }
  withHeap(() => {
    const words = (values.length / CHUNK_SLOTS) * rowWords(store);
    const packed = part(floats(words), 0, words);
    if (way === 'write') packRows(packed, values, CHUNK_SLOTS);
    copyAccess[way](file, position, packed);
    if (way === 'read') unpackRows(values, packed, CHUNK_SLOTS);
  });
}

/** Moves a layer's first rows, as many as the matrix has. Its columns are a chunk's slots. */
export function moveChunk(way: Way, store: ScaleStore, chunk: number, layer: number, rows: Matrix): void {
  moveRows(way, store, chunk, layer, 0, rows.values);
}

/** So many subjects' maps are moved together, which spares system calls and fills the lanes of a surface's blur. */
export const MAPS_AT_ONCE = 4;

export type MapMover = (way: Way, layer: number, firstRow: number, maps: Floats[]) => void;

/** Gives a function that moves some adjacent rows of a layer, each as a map over the whole mask. It uses the kernels' heap. */
export function mapMover(store: ScaleStore): MapMover {
  const chunks = Array.from({ length: chunkCount(store.order.length) }, (_, at) => onHeap(chunkVoxels(store, at)));
  const page = matrix(MAPS_AT_ONCE, CHUNK_SLOTS);
  const rows = rowsOf(page);
  return (way, layer, firstRow, maps) => {
    const used = part(page.values, 0, maps.length * CHUNK_SLOTS);
    chunks.forEach((voxels, chunk) => {
      if (way === 'write') {
        if (voxels.length < CHUNK_SLOTS) used.fill(0);
        maps.forEach((map, row) => gatherInto(rows[row], map, voxels));
      }
      moveRows(way, store, chunk, layer, firstRow, used);
      if (way === 'read') maps.forEach((map, row) => scatterInto(map, voxels, rows[row]));
    });
  };
}
