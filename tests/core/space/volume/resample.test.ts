import { expect, test } from 'vitest';
import { Random } from '../../../../src/core/numeric/random';
import { resample, resampleByMeans } from '../../../../src/core/space/volume/resample';
import { gridOf } from '../../../support/grids';
import { expectClose } from '../../../support/numbers';
import { python } from '../../../support/outside';

const random = new Random(4);
const noise = (grid) => ({ grid, values: new Float32Array(12 * 12 * 12).map(() => 10 + random.normal()) });

test.for([2, 3, 4])("a voxel %i times as wide gets NumPy's mean of those in it", (factor, context) => {
  const [fine, side] = [noise(gridOf([12, 12, 12], [0, 0, 0], 1)), 12 / factor];
  const coarse = gridOf([side, side, side], Array(3).fill((factor - 1) / 2), factor);
  const code = `result = np.reshape(data, [${side}, ${factor}] * 3).mean((1, 3, 5)).ravel()`;
  expectClose(resampleByMeans(fine, coarse).values, python(context, code, fine.values), 1e-4);
});

test('voxels without data are left out of the mean, and a grid that is only shifted is not averaged', () => {
  const fine = {
    grid: gridOf([3, 3, 3], [0, 0, 0], 1),
    values: new Float32Array(27).fill(5).fill(0, 0, 9).fill(NaN, 20),
  };
  expect([...resampleByMeans(fine, gridOf([2, 2, 2], [1, 1, 1], 3)).values]).toEqual([5, ...Array(7).fill(NaN)]);
  const [volume, shifted] = [noise(gridOf([12, 12, 12])), gridOf([12, 12, 12], [0.7, 0, 0])];
  expect(resampleByMeans(volume, shifted)).toEqual(resample(volume, shifted, 'trilinear'));
});
