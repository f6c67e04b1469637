import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { simulatePairs } from '../support/studies';
import { readCsv, readMap, readRecord, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const MASK = wholeMask([14, 14, 14], [0, 0, 0], 3);
const inBox = (voxel) => [1, 14, 196].every((step) => Math.abs((Math.floor(voxel / step) % 14) - 6.5) < 3);

/** Smooth noise. In the box, both modalities also take in one number per subject, which gives r = 0.4. */
function boxPairs(subjects) {
  const pairs = simulatePairs(MASK, { subjects, fwhm: 4, seed: 7 });
  const random = new Random(8);
  const sds = Array.from(MASK.voxels, (voxel) =>
    Math.sqrt(pairs.reduce((total, [one, other]) => total + one[voxel] ** 2 + other[voxel] ** 2, 0) / (2 * subjects)),
  );
  return pairs.map((pair) => {
    const shared = Math.sqrt(0.4) * random.normal();
    return pair.map((map) =>
      map.map((value, voxel) => (inBox(voxel) ? (Math.sqrt(0.6) * value) / sds[voxel] + shared : value / sds[voxel])),
    );
  });
}

test('a solid box in a large study comes back as that box, with its correlation', async () => {
  const home = scratch();
  const table = writeStudy(home, { mask: MASK, pairs: boxPairs(1000) });
  const out = join(home, 'run');
  const flags = ['--chains', '1', '--iterations', '150', '--permutations', '200'];
  const { code, stderr } = await tcgp('analyze', '--subjects', table, '--out', out, ...flags);
  expect(code, stderr).toBe(0);
  expect(readRecord(out).diagnostics.blocks).toMatchObject([{ scale: 'whole', finer: { scale: expect.any(String) } }]);

  const wrong = readMap(out, 'confirmed').values.filter((sign, voxel) => sign !== Number(inBox(voxel)));
  expect(wrong.length).toBeLessThan(0.05 * 216);
  const confirmed = readCsv(join(out, 'clusters.csv')).filter((cluster) => cluster.confirmed);
  expect(confirmed).toMatchObject([{ sign: 'positive', finer_scale_only: false }]);
  for (const column of ['sample_correlation', 'mean_correlation'])
    expect(Math.abs(confirmed[0][column] - 0.4)).toBeLessThan(0.05);
  expect(readCsv(join(out, 'sets.csv'))[0]).toMatchObject({ sign: 'positive', clusters: 1, hidden_by: null });
});
