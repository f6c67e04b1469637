import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/contract/analysis/settings';
import { readComparison } from '../../src/services/follow-ups/compare';
import { designStudy } from '../../src/services/inputs/study-source';
import { readResults } from '../../src/services/run/read-results';
import { RunFolder } from '../../src/services/run/run-folder';
import { startRun } from '../../src/services/run/start-run';
import { gatherJob, prepareJob, shardJob } from '../../src/services/slurm/jobs';
import { planForSlurm } from '../../src/services/slurm/submit';
import { Cancelled } from '../../src/services/system/pool';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { installation, savedParts } from '../support/small-run';
import { readCsv, resultBytes, tcgp } from '../support/study-files';

const scratch = scratchFolders();
const QUICK = ['--chains', '1', '--iterations', '100', '--permutations', '100', '--threads', '1'];

/** Two flat hemispheres of 400 vertices and 27 voxels, with correlation in the first 120 vertices of the right one. */
const STUDY = `
import os
from nibabel.cifti2 import BrainModelAxis as Models, LabelAxis, ScalarAxis
from nibabel.gifti import GiftiDataArray as Array
os.chdir(data); rng = np.random.default_rng(3)
i, j = np.divmod(np.arange(400), 20); a = np.flatnonzero((i < 19) & (j < 19))
faces = np.vstack([np.c_[a, a + 1, a + 20], np.c_[a + 1, a + 21, a + 20]])
x, y = rng.standard_normal((2, 30, 827)); y[:, 400:520] = 0.9 * x[:, 400:520] + 0.44 * y[:, 400:520]
np.save('r.npy', [np.corrcoef(p, q)[0, 1] for p, q in zip(x.T, y.T)])
for side, sign, start in (('lh', -1, 0), ('rh', 1, 400)):
    nib.freesurfer.write_geometry(side + '.white', np.c_[np.full(400, 30. * sign), 7 * i, 7 * j], faces)
    nib.freesurfer.write_annot(side + '.halves.annot', 1 + (i > 9), np.array([[1, 2, 3, 0], [9, 0, 0, 0], [0, 9, 0, 0]]), ['unknown', 'back', 'front'])
    table = nib.gifti.GiftiLabelTable()
    for key, name in enumerate(('unknown', 'back', 'front')):
        table.labels.append(nib.gifti.GiftiLabel(key, 1, 1, 1, 1)); table.labels[-1].label = name
    nib.save(nib.GiftiImage(labeltable=table, darrays=[Array(np.int32(1 + (i > 9)), 'label')]), side + '.halves.label.gii')
    for name, maps in (('x', x), ('y', y)):
        nib.save(nib.GiftiImage(darrays=[Array(row[start:start + 400].astype('f4')) for row in maps]), f'{side}.{name}.func.gii')
        nib.save(nib.MGHImage(maps[:, start:start + 400].T.reshape(400, 1, 1, 30).astype('f4'), np.eye(4)), f'{side}.{name}.mgh')
models = Models.from_surface(np.arange(10, 400), 400, 'cortex_left') + Models.from_surface(np.arange(400), 400, 'cortex_right') + Models.from_mask(np.ones((3, 3, 3)), 'thalamus_left', np.diag([2., 2, 2, 1]))
names = dict(enumerate((name, (1, 1, 1, 1)) for name in ('???', 'back', 'front')))
nib.save(nib.Cifti2Image(np.r_[1 + (i > 9), 1 + (i > 9), np.zeros(27)][None, 10:], (LabelAxis(['halves'], [names]), models)), 'halves.dlabel.nii')
open('arms.csv', 'w').write('arm\\n' + 'a\\nb\\n' * 15)
for name, maps in (('x', x), ('y', y), ('z', rng.standard_normal(x.shape))):
    image = nib.Cifti2Image(maps[:, 10:].astype('f4'), (ScalarAxis(list(map(str, range(30)))), models))
    image.nifti_header.set_intent('ConnDenseScalar'); nib.save(image, name + '.dscalar.nii')`;

const IN_GIFTI = `np.r_[tuple(nib.load(f'{data}/run/maps/sample_correlation.{side}.func.gii').agg_data() for side in 'LR')] - r[:800]`;
const IN_CIFTI = `nib.load(data + '/run/maps/sample_correlation.dscalar.nii').get_fdata()[0] - r[10:]`;

test.for([
  ['lh.%.func.gii', 'rh.halves.label.gii', IN_GIFTI, 'back (right)'],
  ['lh.%.mgh', 'lh.halves.annot', IN_GIFTI, 'back (right)'],
  ['%.dscalar.nii', 'halves.dlabel.nii', IN_CIFTI, 'back'],
])(
  '%s maps find their meshes, and a one-sided signal stays on its side of %s',
  async ([name, atlas, error, region], context) => {
    const folder = scratch();
    python(context, STUDY, folder);
    const [first, second] = ['x', 'y'].map((modality) => join(folder, name.replace('%', modality)));
    const [images, run] = [['--image1', first, '--image2', second], join(folder, 'run')];
    const done = await tcgp('analyze', ...images, '--atlas', join(folder, atlas), '--out', run, ...QUICK);
    expect(done.code, done.stderr).toBe(0);
    expect(python(context, `r = np.load(data + '/r.npy'); result = abs(${error}).max()`, folder)).toBeLessThan(1e-4);
    const [largest] = readCsv(join(run, 'clusters.csv'));
    expect(largest).toMatchObject({ region, center_x: 30, sign: 'positive', volume_mm3: 0 });
    // The signal covers 5.5 by 19 squares of 49 mm².
    expect(largest.area_mm2 / (5.5 * 19 * 49)).toBeCloseTo(1, 0);
    const { mask, ownLabels } = await readResults(new RunFolder(run));
    expect(mask.voxels).toHaveLength(name.includes('dscalar') ? 817 : 800);
    expect(ownLabels.regionNames.get(ownLabels.labels[450])).toBe(region);

    if (name.endsWith('gii')) {
      await tcgp('compare', run, '--threads', '1');
      const { maps } = await readComparison(join(run, 'compare'), await readResults(new RunFolder(run)));
      const { values } = maps.panels.find(({ label }) => label === 'Cluster mass');
      expect([values.indexOf(1), values.lastIndexOf(1), values.includes(-1)]).toEqual([400, 519, false]);
    }

    const refused = await tcgp('check', ...images, '--surface', join(folder, 'rh.white'));
    expect(refused.stderr).toMatch(/left hemisphere, (but the mesh is of the right|for which no mesh is given)/);
  },
);

test("a comparison of CIFTI maps with a third image gives the same files in Slurm's jobs as when it is resumed", async (context) => {
  const folder = scratch();
  python(context, STUDY, folder);
  const [image1, image2, path] = ['x', 'y', 'z'].map((name) => join(folder, `${name}.dscalar.nii`));
  const [local, remote] = ['local', 'remote'].map((name) => new RunFolder(join(folder, name)));
  const source = { stacks: [image1, image2], table: join(folder, 'arms.csv'), covariateImage: { path } };
  const study = await designStudy(installation, source, { compareGroups: 'arm' });
  const settings = { ...DEFAULT_SETTINGS, chains: 1, iterations: 40, permutations: 200 };
  const request = { ...study, settings, folder: local.path, threads: 1, overwrite: false };
  const stopped = startRun(installation, request, { onBlock: () => stopped.cancel() });
  await expect(stopped.result).rejects.toThrow(Cancelled);
  expect(savedParts(local.path).length).toBeGreaterThan(0);
  const resumed = await tcgp('resume', local.path, '--threads', '1');
  expect(resumed.code, resumed.stderr).toBe(0);

  await planForSlurm(installation, { order: { ...request, folder: remote.path }, changes: {}, command: ['tcgp'] });
  const job = { installation, folder: remote, threads: 1, shards: 1 };
  await prepareJob(job).result;
  await shardJob(job, 0).result;
  await gatherJob(job).result;
  expect(resultBytes(remote.path)).toEqual(resultBytes(local.path));

  const { stdout, stderr } = await tcgp('compare', local.path, '--threads', '1');
  expect(stdout, stderr).toMatch(/Fisher's z test of two.*Grayordinate-wise.*Region-wise.*Cluster mass/s);
  expect(stdout).not.toMatch(/voxel|Integrated/i);
  const view = await readComparison(join(local.path, 'compare'), await readResults(local));
  expect(view.maps.panels.map(({ values }) => values.length)).toEqual(Array(5).fill(817));
});
