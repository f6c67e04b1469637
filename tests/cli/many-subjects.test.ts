import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { readRecord, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const FLAGS = '--chains 1 --iterations 10 --basis-size 4 --test permutation --permutations 0 --threads 1'.split(' ');

test('400 subjects are fitted without overlap, but a run that began with it keeps it', async () => {
  const home = scratch();
  const mask = wholeMask([42, 10, 10], [-60, -20, 39], 3);
  const table = writeStudy(home, { mask, subjects: 400, fwhm: 0, correlation: () => 0 });
  mkdirSync(join(home, 'begun/checkpoints'), { recursive: true });
  const plan = readFileSync(join(ROOT, 'tests/fixtures/format-2/plan-of-400-subjects.json.gz'));
  writeFileSync(join(home, 'begun/checkpoints/plan.json'), gunzipSync(plan));

  const [begun, fresh] = await Promise.all(
    ['begun', 'fresh'].map(async (name) => {
      const { code, stderr } = await tcgp('analyze', '--subjects', table, '--out', join(home, name), ...FLAGS);
      expect(code, stderr).toBe(0);
      const { model, settings, diagnostics } = readRecord(join(home, name));
      const fitted = diagnostics.blocks.reduce((sum, { voxels }) => sum + voxels, 0);
      return { model, overlap: settings.overlap, twice: fitted - mask.voxels.length };
    }),
  );
  expect(fresh).toEqual({ model: 'joint', overlap: 'auto', twice: 0 });
  // Three borders, each with a layer of 10 × 10 voxels to either side.
  expect(begun).toEqual({ model: 'joint', overlap: 'always', twice: 600 });
});
