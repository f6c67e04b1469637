import { expect, test } from 'vitest';
import { fillingSign, scaleEvidence } from '../../../src/core/model/scale-evidence';
import { matrix, withHeap } from '../../../src/core/numeric/heap';

const NODES = 40;
const PRECISION = 50;
const Z = 0.4;
/** One flat function, so wide that the smoothed map is the map. */
const basis = {
  size: 1,
  voxelCount: NODES,
  functions: new Float32Array(NODES).fill(1000),
  eigenvalues: Float64Array.of(NODES * 1e6),
};

function evidence(z, errorAt) {
  const data = { correlations: new Float32Array(NODES).fill(Math.tanh(z)), precision: PRECISION, power: 1, scale: 0.1 };
  const errors = Float32Array.from({ length: NODES * NODES }, (_, at) => errorAt(Math.floor(at / NODES), at % NODES));
  return withHeap(() => scaleEvidence(basis, data, matrix(NODES, NODES, errors), new Float32Array(NODES).fill(1)));
}

const independent = (subject, node) => Number(subject === node) / Math.sqrt(PRECISION);

test('a flat region counts once for each node if their errors are independent, and once in all if they are one', () => {
  const ofOneNode = (PRECISION * Z * Z) / 2;
  expect(evidence(Z, independent)).toBeCloseTo(NODES * ofOneNode, 2);
  expect(evidence(-Z, () => 1 / Math.sqrt(NODES * PRECISION))).toBeCloseTo(ofOneNode, 3);
});

test('errors below the expected add nothing, and a map far below the threshold has no evidence', () => {
  expect(evidence(Z, () => 0)).toBeCloseTo(evidence(Z, independent), 2);
  expect(evidence(0.1, independent)).toBe(0);
});

test('a sign fills a block from 95% of it on', () => {
  const withOthers = (count, other) => fillingSign(new Float32Array(40).fill(-3).fill(other, 0, count));
  expect([withOthers(2, 0), withOthers(3, 0), withOthers(20, 3), withOthers(38, 3)]).toEqual([-1, 0, 0, 1]);
});
