import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { placeWordsOf } from '../../src/core/analysis/place-words';
import { anatomicalMean } from '../../src/core/study/mean-image';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { simulatePairs } from '../support/studies';
import { readCsv, readMap, readRecord, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const MASK = wholeMask([12, 12, 6], [-0.3, -0.3, -0.15], 0.05);
const inPatch = (voxel) => voxel % 12 < 5 && Math.floor(voxel / 12) % 12 < 5;

test('a study in voxels of 0.05 mm is drawn on its own mean image, and keeps its positions and volumes', async () => {
  const home = scratch();
  const pairs = simulatePairs(MASK, { subjects: 40, correlation: (voxel) => (inPatch(voxel) ? 0.8 : 0) }).map(
    ([signed, other]) => [signed, other.map((value, voxel) => value + 20 + (voxel % 12))],
  );
  const out = join(home, 'run');
  const flags = ['--chains', '1', '--iterations', '150', '--permutations', '100'];
  const run = await tcgp('analyze', '--subjects', writeStudy(home, { mask: MASK, pairs }), '--out', out, ...flags);
  expect(run.code, run.stderr).toBe(0);
  expect(readRecord(out)).toMatchObject({ atlas: null, resolved: { meanImageOf: 1 } });
  readMap(out, 'mean_image').values.forEach((value, voxel) =>
    expect(value).toBeCloseTo(pairs.reduce((total, pair) => total + pair[1][voxel], 0) / 40, 3),
  );
  const [cluster] = readCsv(join(out, 'clusters.csv'));
  expect(cluster.volume_mm3 / (cluster.voxels * 0.05 ** 3)).toBeCloseTo(1, 1);
  expect(run.stdout).toMatch(/−0\.2\d, −0\.2\d, −?0\.0\d/);

  expect((await tcgp('export', out)).code).toBe(0);
  const report = readFileSync(join(out, 'export', 'report.html'), 'utf8');
  expect(report).toContain('mean image of Modality 2');
  expect(report).toContain(`>${cluster.volume_mm3}<`);
});

test.each([
  [{ voxelSize: [2, 2, 2] }, '−1, 12, 0', 0],
  [{ voxelSize: [0.99999, 1, 1] }, '−1, 12, 0', 0],
  [{ voxelSize: [0.1, 0.1, 1] }, '−1.2, 12.3, 0.0', 0.047],
  [{ voxelSize: [0.025, 0.025, 0.025] }, '−1.23, 12.34, 0.00', 0.047],
  [{ voxelSize: [0.7, 0.7, 0.7], surface: { vertices: 10 } }, '−1, 12, 0', 0],
])('places of %j are printed as %s', (study, point, extent) => {
  const words = placeWordsOf({ voxelCount: 10, ...study });
  expect(words.describePoint([-1.234, 12.341, -0.001])).toBe(point);
  expect([0.0468, 1234.4].map(words.roundExtent)).toEqual([extent, 1234]);
});

test('signed maps give no mean image', () => {
  expect(anatomicalMean([Float32Array.of(1, -1, 2), Float32Array.of(-1, -2, 3)])).toBeUndefined();
});
