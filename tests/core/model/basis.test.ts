import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildBasis } from '../../../src/core/model/basis';
import { matern } from '../../../src/core/model/matern';
import { Random } from '../../../src/core/numeric/random';
import { splitIntoBlocks } from '../../../src/core/space/parts';
import { worldOf } from '../../../src/core/space/volume/grid';
import { wholeMask } from '../../support/grids';
import { expectClose, range, total } from '../../support/numbers';
import { python } from '../../support/outside';

const DEFAULT_RULE = { basisSize: null, varianceShare: null };
const KERNEL = { smoothness: 1.5, range: 10 };

function raggedBlock() {
  const { grid, voxels } = wholeMask([9, 8, 7]);
  const random = new Random(1);
  grid.affine = [
    [2, 0.3, 0, -5],
    [0, 2.5, 0, 7],
    [0.2, 0, 3, 1],
  ];
  return { grid, voxels: voxels.filter(() => random.uniform() < 0.8) };
}

const NUMPY_KERNEL = `
points = np.array(data["points"])
x = np.sqrt(3) * np.linalg.norm(points[:, None] - points, axis=2) / 10
K = (1 + x) * np.exp(-x)
values = np.linalg.eigvalsh(K)[::-1]`;

test('the Matérn kernel has its closed forms at half-integer smoothness', () => {
  for (const distance of [0, 0.01, 1, 7, 60]) {
    const [r, x] = [distance / 5, (Math.sqrt(5) * distance) / 5];
    expect(matern(distance, { smoothness: 0.5, range: 5 })).toBeCloseTo(Math.exp(-r), 9);
    expect(matern(distance, { smoothness: 2.5, range: 5 })).toBeCloseTo((1 + x + (x * x) / 3) * Math.exp(-x), 9);
    expect(matern(distance, { smoothness: 1.5 + 1e-10, range: 5 })).toBeCloseTo(
      matern(distance, { smoothness: 1.5, range: 5 }),
      8,
    );
  }
});

test.for([
  ['usual', 0.03, 1.01],
  ['quick', 0.1, 1.05],
])(
  "the %s basis is NumPy's eigendecomposition of the kernel over world coordinates",
  ([kind, error, excess], context) => {
    const block = raggedBlock();
    const basis = buildBasis(block, KERNEL, { ...DEFAULT_RULE, isQuick: kind === 'quick' }, new Random(2));
    const code = `${NUMPY_KERNEL}
F = np.reshape(data["functions"], (-1, len(K))); L = len(F); U = F / np.linalg.norm(F, axis=1)[:, None]
result = dict(values=values[:L], lengths=(F**2).sum(1), skew=abs(U @ U.T - np.eye(L)).max(), excess=np.linalg.norm(K - F.T @ F) / np.linalg.norm(values[L:]))`;
    const expected = python(context, code, {
      points: Array.from(block.voxels, (voxel) => worldOf(block.grid, voxel)),
      functions: basis.functions,
    });
    expect(basis.size).toBe(Math.ceil(block.voxels.length / 15));
    expectClose(basis.eigenvalues, expected.values, error);
    expect(total(basis.eigenvalues) / total(expected.values)).toBeGreaterThan(0.998);
    expectClose(basis.eigenvalues, expected.lengths, 1e-4);
    expect(expected.skew).toBeLessThan(1e-4);
    expect(expected.excess).toBeLessThan(excess);
  },
);

test('the variance-share rule takes the fewest functions that pass the share of the first 900', (context) => {
  for (const [block, share] of [
    [raggedBlock(), 0.6],
    [wholeMask([11, 10, 9], [0, 0, 0], 3), 0.75],
  ]) {
    const code = `${NUMPY_KERNEL}\nresult = int(np.argmax(np.cumsum(values) / values[:900].sum() > ${share})) + 1`;
    const expected = python(context, code, { points: Array.from(block.voxels, (voxel) => worldOf(block.grid, voxel)) });
    expect(buildBasis(block, KERNEL, { basisSize: null, varianceShare: share }, new Random(2)).size).toBe(expected);
  }
});

test('a full basis gives every voxel a prior variance of 1, even for a nearly singular kernel', () => {
  const basis = buildBasis(
    wholeMask([5, 4, 1]),
    { smoothness: 30, range: 200 },
    { basisSize: 500, varianceShare: null },
    new Random(1),
  );
  const variances = range(20).map((voxel) =>
    total(range(basis.size).map((row) => basis.functions[row * 20 + voxel] ** 2)),
  );
  expectClose(
    variances,
    range(20).map(() => 1),
    1e-3,
  );
});

test('blocks cover the mask once, within the size limits', () => {
  const side = fc.integer({ min: 1, max: 34 });
  fc.assert(
    fc.property(side, side, side, fc.nat(), (a, b, c, seed) => {
      const random = new Random(seed);
      const { grid, voxels } = wholeMask([a + 10, b + 10, c]);
      const mask = { grid, voxels: voxels.filter(() => random.uniform() < 0.7) };
      const blocks = splitIntoBlocks(mask);
      expect(
        blocks
          .flatMap((block) => [...block])
          .sort((x, y) => x - y)
          .join(),
      ).toBe(range(mask.voxels.length).join());
      if (mask.voxels.length <= 4096) expect(blocks).toHaveLength(1);
      else expect(blocks.every(({ length }) => length <= 1500 && length > 400)).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test('atlas blocks never cross a region', () => {
  const mask = wholeMask([30, 20, 10]);
  const labels = mask.voxels.map((voxel) => (voxel < 5000 ? 7 : voxel % 2));
  const blocks = splitIntoBlocks(mask, labels);
  expect(blocks.map((block) => [...new Set(block.map((voxel) => labels[voxel]))])).toEqual([
    [7],
    [7],
    [7],
    [7],
    [0],
    [1],
  ]);
});
