import { InputError } from '../../contract/common/problem';
import type { Image, Space, Volume } from '../../contract/study/space';
import { indicesWhere, sequence } from '../numeric/arrays';
import { placeCount } from '../space/space';
import { gather } from '../space/values';
import { describeGrid, sameGrid } from '../space/volume/grid';
import { canonical, storedIndices, type Reorientation } from '../space/volume/orientation';

/** V8 compiles a short loop that is called often sooner and better than one that runs for long. */
const STRETCH = 4096;

export type NamedImage = Image & { file: string };

/** What one image holds within the user's mask, or within the whole grid if there is none. */
export interface ImageTally {
  file: string;
  /** Voxels that are finite and not zero. */
  filled: number;
  /** Equal for equal images. */
  signature: string;
}

/** Per place in a collector's scope: how many images have no usable value there, and the last that had none. */
interface Gaps {
  readonly gaps: Int32Array;
  readonly lastGap: Int32Array;
}

/** What a collector learns of its images besides their values. */
export type Collected = Gaps & Pick<ImageCollector, 'tallies'>;

/** Takes an image's value at each candidate, in their order. The row is used again for the next image. */
export type RowStore = (image: number, row: Float32Array) => void;

/** A loop of its own, in which the processor can wait for many values at once. */
function takeAt(target: Float32Array, values: Image['values'], indices: Int32Array): void {
  for (let at = 0; at < indices.length; at++) target[at] = values[indices[at]];
}

/** Adds what another collector learnt from other images of the same study. */
export function addCollected(total: Collected, { tallies, gaps, lastGap }: Collected): Collected {
  tallies.forEach((tally, image) => (total.tallies[image] = tally));
  const { gaps: allGaps, lastGap: lastOfAll } = total;
  for (let place = 0; place < gaps.length; place++) {
    allGaps[place] += gaps[place];
    lastOfAll[place] = Math.max(lastOfAll[place], lastGap[place]);
  }
  return total;
}

/**
 * Takes a study's images one at a time, in any order and orientation, and keeps only the voxels that can
 * still be in the mask. Images are numbered as in `image-numbers.ts`.
 */
export class ImageCollector {
  /** A grid is in canonical order. */
  readonly space: Space;
  /** The canonical voxels that may be analysed: the user's mask, else all. */
  readonly scope: Int32Array;
  /** The places in `scope` that a stored row's columns stand for. Unless they are given, those of the first image. */
  readonly candidates: Int32Array;
  readonly tallies: ImageTally[] = [];
  /** Where no image has had a value yet. Most of a grid is such background, so its gaps are counted only when asked for. */
  private readonly isBackground: Uint8Array;
  private readonly uncounted = { images: 0, last: 0 };
  private readonly counted: Gaps;
  /** The last image's values in the scope, and at the candidates. */
  private readonly scoped: Float32Array;
  private readonly row: Float32Array;
  private readonly zeroIsGap: boolean;
  private readonly indicesByOrientation = new Map<string, Int32Array>();

  constructor(
    readonly first: NamedImage,
    readonly userMask: NamedImage | null,
    private readonly store: RowStore,
    candidates?: Int32Array,
  ) {
    this.space = first.surface ? { surface: first.surface } : { grid: canonical(first.grid).grid };
    this.zeroIsGap = userMask === null;
    this.scope = userMask ? this.voxelsInside(userMask) : sequence(placeCount(this.space));
    const values = gather(first.values, this.scopeIndices(first));
    this.candidates = candidates ?? indicesWhere(values.length, (place) => !this.isGap(values[place]));
    this.scoped = new Float32Array(this.scope.length);
    this.row = new Float32Array(this.candidates.length);
    this.isBackground = new Uint8Array(this.scope.length).fill(1);
    this.counted = { gaps: new Int32Array(this.scope.length), lastGap: new Int32Array(this.scope.length) };
  }

  get gaps(): Int32Array {
    return this.allGaps().gaps;
  }

  get lastGap(): Int32Array {
    return this.allGaps().lastGap;
  }

  add(image: number, volume: NamedImage): void {
    const { uncounted, scoped, row } = this;
    takeAt(scoped, volume.values, this.scopeIndices(volume));
    const sums = new Float64Array(3);
    for (let start = 0; start < scoped.length; start += STRETCH)
      this.scan(image, start, Math.min(scoped.length, start + STRETCH), sums);
    uncounted.images++;
    uncounted.last = Math.max(uncounted.last, image);
    this.tallies[image] = { file: volume.file, filled: sums[0], signature: sums.join(' ') };
    takeAt(row, scoped, this.candidates);
    this.store(image, row);
  }

  /** Counts the gaps in a stretch of the scope. `sums` gains the number of other values but 0, their total and their moment. */
  private scan(image: number, start: number, end: number, sums: Float64Array): void {
    const { isBackground, zeroIsGap, scoped } = this;
    const { gaps, lastGap } = this.counted;
    let filled = sums[0];
    let total = sums[1];
    let moment = sums[2];
    for (let place = start; place < end; place++) {
      const value = scoped[place];
      if (value === 0 ? zeroIsGap : !Number.isFinite(value)) {
        if (isBackground[place]) continue;
        gaps[place]++;
        if (image > lastGap[place]) lastGap[place] = image;
        continue;
      }
      if (isBackground[place]) {
        isBackground[place] = 0;
        this.countBackground(place);
      }
      if (value !== 0) {
        filled++;
        total += value;
        moment += value * place;
      }
    }
    sums[0] = filled;
    sums[1] = total;
    sums[2] = moment;
  }

  private countBackground(place: number): void {
    const { counted, uncounted } = this;
    counted.gaps[place] += uncounted.images;
    counted.lastGap[place] = Math.max(counted.lastGap[place], uncounted.last);
  }

  private allGaps(): Gaps {
    const { isBackground, uncounted } = this;
    if (uncounted.images === 0) return this.counted;
    for (let place = 0; place < isBackground.length; place++) if (isBackground[place]) this.countBackground(place);
    uncounted.images = 0;
    return this.counted;
  }

  private isGap(value: number): boolean {
    return !Number.isFinite(value) || (this.zeroIsGap && value === 0);
  }

  private requireSameGrid({ grid, file }: Volume & NamedImage): Reorientation {
    const [reorientation, own] = [canonical(grid), this.space.grid];
    if (!own) throw new Error('A volume was read for a study on a surface.');
    if (sameGrid(own, reorientation.grid)) return reorientation;
    throw new InputError({
      file,
      cause: `The grids differ. This image has ${describeGrid(reorientation.grid)}, but ${this.first.file} has ${describeGrid(own)}.`,
      remedy:
        "Resample all images and the mask to one grid, for example with SPM's Reslice or FSL's flirt -applyxfm -usesqform.",
    });
  }

  /** Where the scope's voxels lie in this image's stored order. */
  private scopeIndices(image: NamedImage): Int32Array {
    if (image.surface) return this.scope;
    const reorientation = this.requireSameGrid(image);
    const key = reorientation.steps.join();
    const indices = this.indicesByOrientation.get(key) ?? gather(storedIndices(reorientation), this.scope);
    this.indicesByOrientation.set(key, indices);
    return indices;
  }

  private voxelsInside(mask: NamedImage): Int32Array {
    const values = mask.surface ? mask.values : gather(mask.values, storedIndices(this.requireSameGrid(mask)));
    const voxels = indicesWhere(values.length, (voxel) => Number.isFinite(values[voxel]) && values[voxel] !== 0);
    if (voxels.length > 0) return voxels;
    const remedy = 'Choose a mask that is not zero inside the brain, or none.';
    throw new InputError({ file: mask.file, cause: 'The mask is empty: it holds only zeros.', remedy });
  }
}
