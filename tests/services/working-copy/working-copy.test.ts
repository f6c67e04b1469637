import { existsSync, fstatSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test, vi } from 'vitest';
// So that this thread, too, can read a working copy.
import '../../../src/worker/working-copy/transfer';
import { copyOut, withHeap } from '../../../src/core/numeric/heap';
import { Random } from '../../../src/core/numeric/random';
import { gatherVoxels, stackRows } from '../../../src/core/study/image-stack';
import { permutedZMaps, shuffledRows } from '../../../src/core/study/permutation';
import { subjectMeans } from '../../../src/core/study/subject-means';
import { withPool } from '../../../src/services/system/pool';
import { requireSpace } from '../../../src/services/working-copy/copy-files';
import { LastStudy } from '../../../src/services/working-copy/last-study';
import { withStudy } from '../../../src/services/working-copy/with-study';
import { wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { installation, namesIn } from '../../support/small-run';
import { designOf, simulatePairs, studyOf } from '../../support/studies';
import { saveImage } from '../../support/study-files';

const scratch = scratchFolders();
const { grid } = wholeMask([22, 20, 12]);
const loading = (threads, work, given = design, folder = scratch()) =>
  withPool(installation, { threads }, (pool) => withStudy(pool, given, work, { folder }));
let design, inMemory;

beforeAll(() => {
  const pairs = simulatePairs(wholeMask(grid.shape), {
    subjects: 14,
    fwhm: 2,
    correlation: (voxel) => (voxel % 100) / 100,
  });
  // Voxels leave the mask at each step: with the first image, with the last, and for not varying.
  pairs[0][0].fill(0, 0, 90);
  pairs[13][1].fill(NaN, 700, 2500);
  for (const pair of pairs) pair[1].fill(3, 3001, 3014);
  const folder = scratch();
  design = designOf(14, { age: range(14).map((subject) => (subject * 5) % 14) });
  design.subjects.forEach(({ images }, subject) =>
    images.forEach((image, modality) => {
      image.path = join(folder, `${image.path}.gz`);
      saveImage(image.path, { grid, values: pairs[subject][modality] });
    }),
  );
  const lost = (voxel) => voxel < 90 || (voxel >= 700 && voxel < 2500) || (voxel >= 3001 && voxel < 3014);
  inMemory = studyOf(
    grid,
    pairs,
    design,
    pairs[0][0].map((_, voxel) => !lost(voxel)),
  );
});

test('a study on disk is the one in memory, for any voxels and on any number of threads', async () => {
  const summaries = [];
  for (const threads of [1, 3]) {
    await loading(threads, async ({ study }) => {
      const count = study.mask.voxels.length;
      expect([count, study.summary.dropped]).toEqual([22 * 20 * 12 - 1903, { missing: 1890, constant: 13 }]);
      expect(study.mask.voxels).toEqual(inMemory.mask.voxels);
      expect(study.summary.smoothness).toEqual(inMemory.summary.smoothness);
      expectClose(study.summary.deviations.flat(), inMemory.summary.deviations.flat(), 1e-12);
      summaries.push(study.summary);
      const voxelLists = fc.array(fc.nat(count - 1), { maxLength: 300, size: 'max' });
      fc.assert(
        fc.property(voxelLists, fc.nat(1), (voxels, modality) => {
          const gathered = withHeap(() => copyOut(gatherVoxels(study.images[modality], Int32Array.from(voxels))));
          const expected = stackRows(inMemory.images[modality]).flatMap((row) => voxels.map((voxel) => row[voxel]));
          return gathered.length === expected.length && expected.every((value, at) => value === gathered[at]);
        }),
      );
      const members = Int32Array.from(range(count));
      expect(subjectMeans(study, members)).toEqual(subjectMeans(inMemory, members));

      const orders = [range(12), ...range(6).map((seed) => shuffledRows(study, new Random(seed)))];
      const [first, second] = inMemory.images.map(stackRows);
      permutedZMaps(study, orders).forEach((map, index) => {
        const product = (voxel) =>
          first.reduce((sum, row, at) => sum + row[voxel] * second[orders[index][at]][voxel], 0);
        expectClose(
          map.map(Math.tanh),
          range(count).map((voxel) => product(voxel) / 12),
          1e-6,
        );
      });
    });
  }
  expect(summaries[0]).toEqual(summaries[1]);
});

test('the working copy is private and has no name, and is closed when its work fails', async () => {
  const folder = scratch();
  let stack;
  const work = async ({ study }) => {
    [stack] = study.images;
    const { mode, nlink } = fstatSync(stack.onDisk.file.descriptor);
    expect([mode & 0o777, nlink, namesIn(folder)]).toEqual([0o600, 0, []]);
    throw new Error('The work failed.');
  };
  await expect(loading(1, work, design, folder)).rejects.toThrow('The work failed.');
  expect(() => withHeap(() => gatherVoxels(stack, Int32Array.of(0)))).toThrow(/after it was closed/);
});

test('of several bad files, the first is reported however they were shared out', async () => {
  const broken = structuredClone(design);
  for (const subject of [4, 5, 6]) {
    const image = broken.subjects[subject].images[0];
    const bytes = readFileSync(image.path);
    writeFileSync(
      (image.path = join(scratch(), `cut-${subject}.nii.gz`)),
      bytes.subarray(0, subject === 4 ? -9 : 4000),
    );
  }
  await expect(loading(3, async () => undefined, broken)).rejects.toThrow(/cut-4.nii.gz/);
});

test('a disk without room is refused, with the amounts', async () => {
  await expect(requireSpace(scratch(), 1e18)).rejects.toThrow(/too full.* needs 1000000000\.\d GB, and .*B is free/);
});

test("the window's study lasts while it is used, and no longer", async (context) => {
  context.skip(!existsSync('/proc/self/fd'), 'needs /proc to list open files');
  const target = (name) => {
    try {
      return readlinkSync(`/proc/self/fd/${name}`);
    } catch {
      return '';
    }
  };
  const openCopies = () => readdirSync('/proc/self/fd').filter((name) => target(name).includes('.tcgp-images-')).length;
  const studies = new LastStudy(installation);
  await studies.hold(design, async ({ study }) => {
    studies.clear();
    await new Promise((wake) => setTimeout(wake, 20));
    expect(subjectMeans(study, Int32Array.of(5))).toHaveLength(14);
    expect(openCopies()).toBe(1);
  });
  await vi.waitUntil(() => openCopies() === 0, { timeout: 30_000 });
});
