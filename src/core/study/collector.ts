import { InputError } from '../../contract/problem';
import type { Grid, Volume } from '../../contract/space';
import { indicesWhere, sequence } from '../numeric/arrays';
import { describeGrid, sameGrid, voxelCount } from '../space/grid';
import { canonical, storedIndices } from '../space/orientation';
import { gather } from '../space/volume';
import { createStack, stackRows, type ImageStack } from './image-stack';

export interface NamedVolume extends Volume {
  file: string;
}

/** What one image holds within the user's mask, or within the whole grid if there is none. */
export interface ImageTally {
  file: string;
  /** Voxels that are finite and not zero. */
  filled: number;
  /** Equal for equal images. */
  signature: string;
}

/** What a collector learns of its images besides their values. */
export type Collected = Pick<ImageCollector, 'tallies' | 'gaps' | 'lastGap'>;

/** Takes an image's value at each candidate. The row is used again for the next image. */
export type RowStore = (image: number, row: Float32Array) => void;

/** Adds what another collector learnt from other images of the same study. */
export function addCollected(total: Collected, { tallies, gaps, lastGap }: Collected): Collected {
  tallies.forEach((tally, image) => (total.tallies[image] = tally));
  for (let place = 0; place < gaps.length; place++) {
    total.gaps[place] += gaps[place];
    total.lastGap[place] = Math.max(total.lastGap[place], lastGap[place]);
  }
  return total;
}

/**
 * Takes a study's images one at a time, in any order and orientation, and keeps only the voxels that can
 * still be in the mask. Images are numbered as in `image-numbers.ts`; covariate images need a store.
 */
export class ImageCollector {
  readonly grid: Grid;
  /** The canonical voxels that may be analysed: the user's mask, else all. */
  readonly scope: Int32Array;
  /** The places in `scope` that the stacks' columns stand for. */
  readonly candidates: Int32Array;
  /** Without rows if the values go to a store. */
  readonly stacks: [ImageStack, ImageStack];
  readonly tallies: ImageTally[] = [];
  /** Per place in `scope`: how many images have no usable value there, and the last that had none. */
  readonly gaps: Int32Array;
  readonly lastGap: Int32Array;
  private readonly row: Float32Array;
  private readonly store: RowStore;
  private readonly zeroIsGap: boolean;
  private readonly indicesByOrientation = new Map<string, Int32Array>();

  /** `destination` is a store for the values, or the number of subjects for which to make stacks in memory. */
  constructor(
    readonly first: NamedVolume,
    readonly userMask: NamedVolume | null,
    destination: number | RowStore,
  ) {
    this.grid = canonical(first.grid).grid;
    this.zeroIsGap = userMask === null;
    this.scope = userMask ? this.voxelsInside(userMask) : sequence(voxelCount(this.grid));
    const values = gather(first.values, this.scopeIndices(first));
    this.candidates = indicesWhere(values.length, (place) => !this.isGap(values[place]));
    const subjectCount = typeof destination === 'number' ? destination : 0;
    this.stacks = [
      createStack(subjectCount, this.candidates.length),
      createStack(subjectCount, this.candidates.length),
    ];
    const rows = this.stacks.map(stackRows);
    this.store = typeof destination === 'number' ? (image, row) => rows[image % 2][image >> 1].set(row) : destination;
    this.row = new Float32Array(this.candidates.length);
    this.gaps = new Int32Array(this.scope.length);
    this.lastGap = new Int32Array(this.scope.length);
  }

  add(image: number, volume: NamedVolume): void {
    const { values, file } = volume;
    const indices = this.scopeIndices(volume);
    const { gaps, lastGap, zeroIsGap, row, candidates } = this;
    let filled = 0;
    let total = 0;
    let moment = 0;
    for (let place = 0; place < indices.length; place++) {
      const value = Math.fround(values[indices[place]]);
      if (value === 0 ? zeroIsGap : !Number.isFinite(value)) {
        gaps[place]++;
        if (image > lastGap[place]) lastGap[place] = image;
      } else if (value !== 0) {
        filled++;
        total += value;
        moment += value * place;
      }
    }
    this.tallies[image] = { file, filled, signature: `${filled} ${total} ${moment}` };
    for (let column = 0; column < row.length; column++) row[column] = values[indices[candidates[column]]];
    this.store(image, row);
  }

  private isGap(value: number): boolean {
    return !Number.isFinite(value) || (this.zeroIsGap && value === 0);
  }

  private requireSameGrid({ grid, file }: NamedVolume): ReturnType<typeof canonical> {
    const reorientation = canonical(grid);
    if (sameGrid(this.grid, reorientation.grid)) return reorientation;
    throw new InputError({
      file,
      cause: `The grids differ. This image has ${describeGrid(reorientation.grid)}, but ${this.first.file} has ${describeGrid(this.grid)}.`,
      remedy:
        "Resample all images and the mask to one grid, for example with SPM's Reslice or FSL's flirt -applyxfm -usesqform.",
    });
  }

  /** Where the scope's voxels lie in this volume's stored order. */
  private scopeIndices(volume: NamedVolume): Int32Array {
    const reorientation = this.requireSameGrid(volume);
    const key = reorientation.steps.join();
    const indices = this.indicesByOrientation.get(key) ?? gather(storedIndices(reorientation), this.scope);
    this.indicesByOrientation.set(key, indices);
    return indices;
  }

  private voxelsInside(mask: NamedVolume): Int32Array {
    const values = gather(mask.values, storedIndices(this.requireSameGrid(mask)));
    const voxels = indicesWhere(values.length, (voxel) => Number.isFinite(values[voxel]) && values[voxel] !== 0);
    if (voxels.length > 0) return voxels;
    const remedy = 'Choose a mask that is not zero inside the brain, or none.';
    throw new InputError({ file: mask.file, cause: 'The mask is empty: every voxel is zero.', remedy });
  }
}
