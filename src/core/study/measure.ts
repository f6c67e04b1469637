// The smoothness and the subjects' deviations of a study, taken a chunk at a time so that workers can share them.
import type { StudySummary } from '../../contract/study/study';
import type { Residualiser } from '../design/residualiser';
import { sequence } from '../numeric/arrays';
import { rowsOf, transposed, withHeap } from '../numeric/heap';
import { domainOf } from '../space/domain';
import { AXES } from '../space/volume/grid';
import { gatherVoxels } from './image-stack';
import { placesPresent } from './presence';
import { isWhite, pairSums, sharedMoments, type SharedMoments } from './shared-signal';
import { medianCorrelation, nextPlaceIn, pairedVoxels } from './smoothness';
import { deviationsFrom, deviationSquares, deviationVoxels } from './deviations';
import type { Study } from './study';
import { CHUNK_SLOTS, chunkCount } from './working-copy/layout';

export type Measures = Pick<StudySummary, 'smoothness' | 'deviations' | 'sharedSignalIsWhite'>;
export type Measured = Pick<Study, 'mask' | 'images' | 'thirdImage' | 'presence'>;

export interface ChunkMeasures {
  /** The sums of neighbours' products along each axis, and of each subject's squared residuals. */
  modalities: { pairs: Float64Array[]; squares: Float64Array }[];
  shared: SharedMoments[];
}

export function perModality<Result>(measure: (modality: 0 | 1) => Result): [Result, Result] {
  return [measure(0), measure(1)];
}

/** Gives a function that measures one chunk. */
export function chunkMeasurer(
  { mask, images }: Measured,
  residualiser: Residualiser,
): (chunk: number) => ChunkMeasures {
  const domain = domainOf(mask);
  const [voxelCount, next] = [domain.count, nextPlaceIn(domain)];
  const byChunk = (voxels: Int32Array): (number[] | undefined)[] => {
    const lists: number[][] = [];
    for (const voxel of voxels)
      (lists[Math.floor((images[0].onDisk?.slots[voxel] ?? voxel) / CHUNK_SLOTS)] ??= []).push(voxel);
    return lists;
  };
  const paired = AXES.map((axis) => byChunk(pairedVoxels(voxelCount, next, axis)));
  const sampled = byChunk(deviationVoxels(voxelCount));

  return (chunk) => {
    const columns = new Map<number, number>();
    const columnOf = (voxel: number): number => columns.get(voxel) ?? columns.set(voxel, columns.size).size - 1;
    const sample = Int32Array.from(sampled[chunk] ?? [], columnOf);
    const pairs = AXES.map((axis) => {
      const voxels = paired[axis][chunk] ?? [];
      const there = Int32Array.from(voxels, (voxel) => columnOf(next(voxel, axis)));
      return { here: Int32Array.from(voxels, columnOf), there };
    });
    return withHeap(() => {
      const both = perModality((modality) => gatherVoxels(images[modality], Int32Array.from(columns.keys())));
      const byVoxel = both.map((gathered) => rowsOf(transposed(gathered)));
      return {
        modalities: byVoxel.map((voxels, modality) => ({
          pairs: pairs.map(({ here, there }) => pairSums(voxels, voxels, here, there)),
          squares: deviationSquares(rowsOf(both[modality]), sample, residualiser),
        })),
        shared: pairs.map(({ here, there }) => sharedMoments(byVoxel, here, there)),
      };
    });
  };
}

/** The chunks must be in order, so that the sums round alike however the work was shared. */
export function joinMeasures({ mask, images: [{ rowCount }], presence }: Measured, chunks: ChunkMeasures[]): Measures {
  const subjectCount = chunks[0].modalities[0].squares.length;
  const sampled = placesPresent(presence, deviationVoxels(mask.voxels.length), subjectCount);
  return {
    smoothness: perModality((modality) =>
      AXES.map((axis) =>
        medianCorrelation(
          chunks.flatMap((chunk) => Array.from(chunk.modalities[modality].pairs[axis])),
          rowCount,
        ),
      ),
    ),
    deviations: perModality((modality) => {
      const totals = new Float64Array(subjectCount);
      for (const chunk of chunks)
        chunk.modalities[modality].squares.forEach((square, subject) => (totals[subject] += square));
      return deviationsFrom(totals, rowCount, sampled);
    }),
    sharedSignalIsWhite: isWhite(chunks.flatMap(({ shared }) => shared)),
  };
}

/** All the chunks of a study in memory, on this thread. */
export function measureStudy(measured: Measured, residualiser: Residualiser): Measures {
  const measure = chunkMeasurer(measured, residualiser);
  return joinMeasures(
    measured,
    Array.from(sequence(chunkCount(measured.mask.voxels.length)), (chunk) => measure(chunk)),
  );
}
