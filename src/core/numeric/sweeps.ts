// Typed doors to the kernels that sweep over a thresholded field. The formulas are stated with the kernels.
import { kernelExports, type Doubles, type Floats, type Integers, type Matrix } from './heap';

type KernelName = 'thresholdedSum' | 'evenSum' | 'sliceSweep' | 'thresholdedTanh' | 'stepLimits' | 'lineTerms';
const wasm = kernelExports as Record<KernelName, (...values: number[]) => number>;

export function thresholdedSum(
  field: Floats,
  direction: Floats,
  step: number,
  threshold: number,
  terms: Matrix,
): number {
  return wasm.thresholdedSum(
    field.byteOffset,
    direction.byteOffset,
    step,
    threshold,
    terms.values.byteOffset,
    terms.stride,
    terms.rows,
  );
}

export function evenSum(
  field: Floats,
  direction: Floats,
  step: number,
  threshold: number,
  slopes: Floats,
  curvature: number,
): number {
  return wasm.evenSum(
    field.byteOffset,
    direction.byteOffset,
    step,
    threshold,
    slopes.byteOffset,
    curvature,
    slopes.length,
    0,
  );
}

export interface SliceSweep {
  field: Floats;
  coefficients: Floats;
  /** A row for each direction: what it does to the field, and to the coefficients. */
  directions: Matrix;
  changes: Matrix;
  threshold: number;
  priorVariance: number;
  terms: Matrix;
  widths: Floats;
  steps: Floats;
  /** Four random words. */
  seeds: Integers;
  /** As long as the field. */
  spare: Floats;
}

export function sliceSweep(
  count: number,
  {
    field,
    coefficients,
    directions,
    changes,
    threshold,
    priorVariance,
    terms,
    widths,
    steps,
    seeds,
    spare,
  }: SliceSweep,
): number {
  return wasm.sliceSweep(
    field.byteOffset,
    coefficients.byteOffset,
    directions.values.byteOffset,
    changes.values.byteOffset,
    count,
    field.length,
    coefficients.length,
    threshold,
    priorVariance,
    terms.values.byteOffset,
    terms.rows,
    widths.byteOffset,
    steps.byteOffset,
    seeds.byteOffset,
    spare.byteOffset,
  );
}

export function thresholdedTanh(out: Floats, values: Floats, scale: number, threshold: number): void {
  wasm.thresholdedTanh(out.byteOffset, values.byteOffset, scale, threshold, values.length);
}

/** `constants` is the first of two rows. */
export function stepLimits(
  out: Floats,
  field: Floats,
  direction: Floats,
  threshold: number,
  constants: Floats,
  wall: number,
): void {
  wasm.stepLimits(
    out.byteOffset,
    field.byteOffset,
    direction.byteOffset,
    threshold,
    constants.byteOffset,
    wall,
    constants.length,
  );
}

/** Quadratics that switch on or off at points between `lower` and `upper`. */
export interface SwitchedTerms {
  /** The constant, slope and curvature at `lower`. */
  readonly base: Doubles;
  readonly points: Floats;
  /** What each point adds to those three, going up. */
  readonly changes: Doubles;
  readonly lower: number;
  readonly upper: number;
}

export interface Line {
  field: Floats;
  direction: Floats;
  threshold: number;
  /** Six rows, or two that both signs share, with zeros in the place of the fifth. */
  terms: Matrix;
  wall: number;
  voxels: Integers;
}

/** Gives the number of points. */
export function lineTerms(out: SwitchedTerms, { field, direction, threshold, terms, wall, voxels }: Line): number {
  return wasm.lineTerms(
    out.base.byteOffset,
    out.points.byteOffset,
    out.changes.byteOffset,
    out.lower,
    out.upper,
    field.byteOffset,
    direction.byteOffset,
    threshold,
    terms.values.byteOffset,
    terms.stride,
    Number(terms.rows === 2),
    wall,
    voxels.byteOffset,
    voxels.length,
  );
}
