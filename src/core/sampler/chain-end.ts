// A chain of the marginal likelihood can go on from its end, and gives the very draws that a longer one would have.
import { multiply } from '../numeric/kernels';
import type { ChainEnd, ChainRecord } from './chain-record';
import type { Target } from './sampler';

export function chainEnd({ field, directions, random }: Target, widths: Float32Array): ChainEnd {
  return {
    coefficients: field.coefficients.slice(),
    values: field.values.slice(),
    directions: directions.coefficients.values.slice(),
    widths: widths.slice(),
    random: random.position,
  };
}

export function goOnFrom(end: ChainEnd, { field, directions, random }: Target, widths: Float32Array): void {
  field.coefficients.set(end.coefficients);
  field.values.set(end.values);
  directions.coefficients.values.set(end.directions);
  multiply(directions.values, directions.coefficients, field.basis);
  widths.set(end.widths);
  random.position = end.random;
}

const ARRAYS = [
  'positiveCount',
  'negativeCount',
  'correlationSum',
  'correlationSquareSum',
  'coefficients',
  'thresholds',
  'logLikelihoods',
] as const;

/** Starts an empty record with what a shorter one holds. */
export function takeOver(record: ChainRecord, earlier: ChainRecord): void {
  for (const name of ARRAYS) record[name].set(earlier[name]);
}
