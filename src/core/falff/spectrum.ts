// fALFF for a batch of voxels at a time. The Fourier transform is exact at any length: with N = N₁·N₂ it is one
// Cooley-Tukey step, each half a matrix product across the batch. A prime length has N₂ = 1, and is only slower.
import { matrix, part, rowsOf, type Matrix } from '../numeric/heap';
import { addScaled, multiply } from '../numeric/kernels';
import type { Timing } from './timing';

export const BATCH_VOXELS = 64;
/** A series whose spectrum is this small beside its trend is a straight line, but for rounding. */
const ROUNDING = 1e-6;

/** Per voxel of the batch. */
export interface Fractions {
  /** 0 where the series is a straight line or holds a value that is not finite. */
  falff: Float32Array;
  /** The mean amplitude in the top quarter of the spectrum over that in the band. Filtering leaves it near 0. */
  highShare: Float32Array;
}

/** N₂, the divisor that needs the fewest multiplications. */
function innerLength(length: number): number {
  let best = 1;
  for (let inner = 2; inner < length; inner++)
    if (length % inner === 0 && length / inner + 2 * inner < length / best + 2 * best) best = inner;
  return best;
}

function filled(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const result = matrix(rows, columns);
  rowsOf(result).forEach((values, row) => {
    for (let column = 0; column < columns; column++) values[column] = entry(row, column);
  });
  return result;
}

/** Some of a matrix's values, read as a matrix of another shape. */
function reshaped({ values }: Matrix, start: number, rows: number, columns: number): Matrix {
  return { values: part(values, start, rows * columns), rows, columns, stride: columns };
}

/** Lives on the kernels' heap. */
export class Spectrum {
  /** Volumes × voxels. Fill it, then call `fractions`. */
  readonly series: Matrix;
  private readonly outer: number;
  private readonly inner: number;
  /** Rows for the mean and the slope, of length 1, and their transpose. */
  private readonly lines: Matrix;
  private readonly linesByTime: Matrix;
  private readonly trend: Matrix;
  private readonly fitted: Matrix;
  /** A real and an imaginary row for each k₁ up to N₁/2. The series is real, so the other k₁ mirror these. */
  private readonly firstStep: Matrix;
  private readonly halfway: Matrix;
  /** For each k₁, from real and imaginary parts at each n₂ to those at each frequency k₁ + N₁·k₂. */
  private readonly secondSteps: Matrix[];
  private readonly transform: Matrix;

  constructor(private readonly timing: Omit<Timing, 'repetitionTime'>) {
    const length = timing.volumeCount;
    const inner = (this.inner = innerLength(length));
    const outer = (this.outer = length / inner);
    const line = (degree: number, time: number): number =>
      (degree === 0 ? 1 : (time - (length - 1) / 2) * Math.sqrt(12 / (length * length - 1))) / Math.sqrt(length);
    this.series = matrix(length, BATCH_VOXELS);
    this.fitted = matrix(length, BATCH_VOXELS);
    this.lines = filled(2, length, line);
    this.linesByTime = filled(length, 2, (time, degree) => line(degree, time));
    this.trend = matrix(2, BATCH_VOXELS);

    // A quarter turn more makes a cosine the imaginary part of exp(−iθ).
    const wave = (turns: number, quarters: number): number => Math.cos(2 * Math.PI * (turns + quarters / 4));
    const kept = Math.floor(outer / 2) + 1;
    this.firstStep = filled(2 * kept, outer, (row, time) => wave(((row >> 1) * time) / outer, row % 2));
    this.halfway = matrix(2 * kept, inner * BATCH_VOXELS);
    this.secondSteps = Array.from({ length: kept }, (_, low) =>
      filled(2 * inner, 2 * inner, (row, column) =>
        wave(((low + outer * (row >> 1)) * (column % inner)) / length, (row % 2) - Math.floor(column / inner)),
      ),
    );
    this.transform = matrix(2 * inner, BATCH_VOXELS);
  }

  /** Removes each series' straight line in place, and divides its amplitude in the band by that at all frequencies. */
  fractions(): Fractions {
    const { series, outer, inner, trend } = this;
    const { volumeCount, first, last } = this.timing;
    multiply(trend, this.lines, series);
    multiply(this.fitted, this.linesByTime, trend);
    addScaled(series.values, this.fitted.values, -1);
    multiply(this.halfway, this.firstStep, reshaped(series, 0, outer, inner * BATCH_VOXELS));

    const highest = Math.floor(volumeCount / 2);
    const highFrom = Math.max(last + 1, Math.ceil(0.75 * highest));
    const [band, high, rest] = [0, 1, 2].map(() => new Float64Array(BATCH_VOXELS));
    const { values } = this.transform;
    this.secondSteps.forEach((step, low) => {
      multiply(this.transform, step, reshaped(this.halfway, 2 * low * inner * BATCH_VOXELS, 2 * inner, BATCH_VOXELS));
      const ownMirror = (2 * low) % outer === 0;
      for (let row = 0; row < inner; row++) {
        const index = low + outer * row;
        if (index === 0 || (ownMirror && index > highest)) continue;
        const frequency = Math.min(index, volumeCount - index);
        const sums = frequency >= highFrom ? high : frequency >= first && frequency <= last ? band : rest;
        for (let voxel = 0, at = 2 * row * BATCH_VOXELS; voxel < BATCH_VOXELS; voxel++, at++)
          sums[voxel] += Math.sqrt(values[at] * values[at] + values[at + BATCH_VOXELS] * values[at + BATCH_VOXELS]);
      }
    });

    const falff = new Float32Array(BATCH_VOXELS);
    const highShare = new Float32Array(BATCH_VOXELS);
    for (let voxel = 0; voxel < BATCH_VOXELS; voxel++) {
      const total = band[voxel] + high[voxel] + rest[voxel];
      const size = Math.abs(trend.values[voxel]) + Math.abs(trend.values[BATCH_VOXELS + voxel]);
      if (!Number.isFinite(total) || total <= ROUNDING * size * highest) continue;
      falff[voxel] = band[voxel] / total;
      highShare[voxel] = high[voxel] / (highest - highFrom + 1) / (band[voxel] / (last - first + 1));
    }
    return { falff, highShare };
  }
}
