// How a study's images lie in a working copy on disk. Each voxel has a slot, and slots follow the blocks.
//
// The file is a run of chunks, each with a region per modality. While the images are being read, a region holds
// subjects × CHUNK_SLOTS values as they came. It is then standardised in place: the voxels that stay in the mask
// move to its front, in panels of rows × PANEL_SLOTS. If there are covariate images, a region for each chunk of them
// follows the last chunk. They are standardised alike.
import type { Mask } from '../../../contract/study/space';
import { splitIntoBlocks } from '../../space/parts';

/** One image's share of a chunk is a page of 4 KB, so writers never share a page. */
export const CHUNK_SLOTS = 1024;
/** The kernels' own width. */
export const PANEL_SLOTS = 8;

/** An open working copy. Plain data, valid in every thread of the process that opened it. */
export interface CopyFile {
  descriptor: number;
  /** Where it lies, for messages. */
  folder: string;
  /** One shared word, which is set just before the file is closed. */
  closed: Int32Array;
}

export function chunkCount(slotCount: number): number {
  return Math.ceil(slotCount / CHUNK_SLOTS);
}

/** In bytes. */
export function regionStart(subjectCount: number, chunk: number, modality: number): number {
  return (2 * chunk + modality) * subjectCount * CHUNK_SLOTS * 4;
}

/** In bytes, for a file of `chunks` chunks. */
export function covariateStart(subjectCount: number, chunks: number, chunk: number): number {
  return (2 * chunks + chunk) * subjectCount * CHUNK_SLOTS * 4;
}

export function copyBytes(subjectCount: number, slotCount: number, withCovariateImage = false): number {
  const chunks = chunkCount(slotCount);
  return covariateStart(subjectCount, chunks, withCovariateImage ? chunks : 0);
}

/**
 * For each slot, a place in the mask of candidates. The final mask is known only once every image has been read,
 * but it lies within this one, so each of its blocks still takes a few runs of slots.
 */
export function blockOrder(candidates: Mask): Int32Array {
  const order = new Int32Array(candidates.voxels.length);
  let slot = 0;
  for (const block of splitIntoBlocks(candidates)) {
    order.set(block, slot);
    slot += block.length;
  }
  return order;
}
