// Some places' values side by side, with a row for each subject, in double precision on the kernels' heap.
import { doubles, kernelExports, type Doubles, type Integers, type Matrix } from './heap';

type KernelName = 'takePlaces' | 'putPlaces' | 'removeAlong' | 'sumProducts' | 'applyFactors';
const wasm = kernelExports as Record<KernelName, (...values: number[]) => void>;

/** Enough places to fill several lines of the processor's cache, and few enough for a sheet to stay in it. */
export const SHEET_WIDTH = 32;

/** A vector over the subjects, by its entries that are not zero. */
export interface Weights {
  rows: Integers;
  weights: Doubles;
}

export class PlaceSheet {
  private readonly start: number;
  private readonly sums = doubles(SHEET_WIDTH);

  constructor(subjectCount: number) {
    this.start = doubles(subjectCount * SHEET_WIDTH).byteOffset;
  }

  take({ values, stride, rows }: Matrix, columns: Integers): void {
    wasm.takePlaces(this.start, SHEET_WIDTH, values.byteOffset, stride, rows, columns.byteOffset, columns.length);
  }

  /** The listed rows become the images' first, and the chosen places, each times its scale, the columns from `first` on. */
  put(rows: Integers, scales: Float64Array, { values, stride }: Matrix, first: number, chosen: Integers): void {
    const target = values.byteOffset + 4 * first;
    wasm.putPlaces(...this.at(rows), this.hold(scales), target, stride, chosen.byteOffset, chosen.length);
  }

  /** With w the weights, each place's values v lose w·(w·v) / divisor. */
  removeAlong({ rows, weights }: Weights, divisor: number): void {
    wasm.removeAlong(...this.at(rows), weights.byteOffset, divisor, this.sums.byteOffset);
  }

  /** For each place, over the listed rows. */
  productsWith(other: PlaceSheet, rows: Integers): Float64Array {
    wasm.sumProducts(...this.at(rows), other.start, this.sums.byteOffset);
    return this.sums.slice();
  }

  scale(factors: Float64Array, rows: Integers): void {
    wasm.applyFactors(...this.at(rows), this.start, this.hold(factors), 0);
  }

  subtract(other: PlaceSheet, factors: Float64Array, rows: Integers): void {
    wasm.applyFactors(...this.at(rows), other.start, this.hold(factors), 1);
  }

  private at(rows: Integers): number[] {
    return [this.start, SHEET_WIDTH, rows.byteOffset, rows.length];
  }

  private hold(factors: Float64Array): number {
    this.sums.set(factors);
    return this.sums.byteOffset;
  }
}
