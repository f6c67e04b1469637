import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readResults } from '../../src/main/services/run/read-results';
import { RunFolder } from '../../src/main/services/run/run-folder';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { readCsv, tcgp } from '../support/study-files';

const scratch = scratchFolders();
const QUICK = ['--chains', '1', '--iterations', '100', '--permutations', '100', '--threads', '1'];

/** Two flat hemispheres of 400 vertices and 27 voxels, with correlation in the first 120 vertices of the right one. */
const STUDY = `
import os
from nibabel.cifti2 import BrainModelAxis as Models, ScalarAxis
from nibabel.gifti import GiftiDataArray as Array
os.chdir(data); rng = np.random.default_rng(3)
i, j = np.divmod(np.arange(400), 20); a = np.flatnonzero((i < 19) & (j < 19))
faces = np.vstack([np.c_[a, a + 1, a + 20], np.c_[a + 1, a + 21, a + 20]])
x, y = rng.standard_normal((2, 30, 827)); y[:, 400:520] = 0.9 * x[:, 400:520] + 0.44 * y[:, 400:520]
np.save('r.npy', [np.corrcoef(p, q)[0, 1] for p, q in zip(x.T, y.T)])
for side, sign, start in (('lh', -1, 0), ('rh', 1, 400)):
    nib.freesurfer.write_geometry(side + '.white', np.c_[np.full(400, 30. * sign), 7 * i, 7 * j], faces)
    nib.freesurfer.write_annot(side + '.halves.annot', 1 + (i > 9), np.array([[1, 2, 3, 0], [9, 0, 0, 0], [0, 9, 0, 0]]), ['unknown', 'back', 'front'])
    for name, maps in (('x', x), ('y', y)):
        nib.save(nib.GiftiImage(darrays=[Array(row[start:start + 400].astype('f4')) for row in maps]), f'{side}.{name}.func.gii')
models = Models.from_surface(np.arange(10, 400), 400, 'cortex_left') + Models.from_surface(np.arange(400), 400, 'cortex_right') + Models.from_mask(np.ones((3, 3, 3)), 'thalamus_left', np.diag([2., 2, 2, 1]))
for name, maps in (('x', x), ('y', y)):
    image = nib.Cifti2Image(maps[:, 10:].astype('f4'), (ScalarAxis(list(map(str, range(30)))), models))
    image.nifti_header.set_intent('ConnDenseScalar'); nib.save(image, name + '.dscalar.nii')`;

test.for([
  [
    'GIFTI',
    'lh.%.func.gii',
    `np.r_[tuple(nib.load(f'{data}/run/maps/sample_correlation.{side}.func.gii').agg_data() for side in 'LR')] - r[:800]`,
  ],
  ['CIFTI', '%.dscalar.nii', `nib.load(data + '/run/maps/sample_correlation.dscalar.nii').get_fdata()[0] - r[10:]`],
])('%s maps find their meshes, and a one-sided signal stays on its side', async ([, name, error], context) => {
  const folder = scratch();
  python(context, STUDY, folder);
  const [first, second] = ['x', 'y'].map((modality) => join(folder, name.replace('%', modality)));
  const [images, run] = [['--image1', first, '--image2', second], join(folder, 'run')];
  const done = await tcgp('analyze', ...images, '--atlas', join(folder, 'lh.halves.annot'), '--out', run, ...QUICK);
  expect(done.code, done.stderr).toBe(0);
  expect(python(context, `r = np.load(data + '/r.npy'); result = abs(${error}).max()`, folder)).toBeLessThan(1e-4);
  const [largest] = readCsv(join(run, 'clusters.csv'));
  expect(largest).toMatchObject({ region: 'back (right)', center_x: 30, sign: 'positive', volume_mm3: 0 });
  // The signal covers 5.5 by 19 squares of 49 mm².
  expect(largest.area_mm2 / (5.5 * 19 * 49)).toBeCloseTo(1, 0);
  const { mask, ownLabels } = await readResults(new RunFolder(run));
  expect(mask.voxels).toHaveLength(name.endsWith('gii') ? 800 : 817);
  expect(ownLabels.regionNames.get(ownLabels.labels[450])).toBe('back (right)');

  const refused = await tcgp('check', ...images, '--surface', join(folder, 'rh.white'));
  expect(refused.stderr).toMatch(/left hemisphere, (but the mesh is of the right|for which no mesh is given)/);
});
