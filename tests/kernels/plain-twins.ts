// Each kernel again, as the plainest TypeScript over nested arrays.
import { range, total } from '../support/numbers';

export const dot = (left, right) => total(left.map((value, index) => value * right[index]));
export const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
export const addScaled = (target, source, factor) => target.map((value, index) => value + factor * source[index]);

export function multiply(left, right) {
  const columns = transpose(right);
  return left.map((row) => columns.map((column) => dot(row, column)));
}

export function convolve(source, weights, stride, length) {
  return range(length).map((at) => total(weights.map((weight, tap) => weight * source[at + tap * stride])));
}

export function thresholdedSum(
  field,
  direction,
  step,
  threshold,
  [slopeUp, curvatureUp, slopeDown, curvatureDown, up, down],
) {
  return total(
    field.map((value, voxel) => {
      const x = Math.fround(value + Math.fround(Math.fround(step) * direction[voxel]));
      if (x > threshold) return (up?.[voxel] ?? 0) + slopeUp[voxel] * x - (curvatureUp[voxel] * x * x) / 2;
      return x < -threshold ? (down?.[voxel] ?? 0) + slopeDown[voxel] * x - (curvatureDown[voxel] * x * x) / 2 : 0;
    }),
  );
}

export function permutedSums(first, second, order) {
  return first[0].map((_, voxel) => total(first.map((row, subject) => row[voxel] * second[order[subject]][voxel])));
}

export function rowSums(first, second, shared) {
  return shared.flatMap((row, index) => [dot(first[index], row), dot(second[index], row), dot(row, row)]);
}
