// The same small study as each surface pipeline writes it.
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { findMeshes } from '../../../src/worker/inputs/find-meshes';
import { inspectImages } from '../../../src/worker/inputs/study-images';
import { range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { design, designOfFiles, put } from '../../support/small-study';

const scratch = scratchFolders();
/** Subject s, modality m: 1000 s + 100 m, plus 1 to 42 on the left and 51 to 92 on the right. */
const WRITE = `
import os
from nibabel import cifti2 as C, gifti as G
from scipy.spatial import ConvexHull
os.chdir(data)
unit = np.random.default_rng(1).normal(size=(42, 3)); unit /= np.linalg.norm(unit, axis=1)[:, None]
faces, points = ConvexHull(unit).simplices.astype('i4'), (unit * [20, 50, 30]).astype('f4')
def at(path): os.makedirs(os.path.dirname(path), exist_ok=True); return path
def gii(path, *arrays): nib.save(G.GiftiImage(darrays=[G.GiftiDataArray(*array) for array in arrays]), at(path))
for side in ('left', 'right'):
    numbers = ['P 0.3 0.3 0.4 10 1 42', *points.ravel(), *unit.ravel(), len(faces), 0, 1, 1, 1, 1, *range(3, 3 * len(faces) + 1, 3), *faces.ravel()]
    open(at(f'mesh/mid_{side}.obj'), 'w').write(' '.join(map(str, numbers)))
order = np.random.default_rng(2).permutation(42).astype('i4')
models = C.BrainModelAxis.from_mask(np.ones(42), 'CortexLeft') + C.BrainModelAxis.from_mask(np.ones(42), 'CortexRight')
for s in range(1, 9):
    for m, kind in enumerate(['one', 'two']):
        both = (1000 * s + 100 * m + np.r_[1:43, 51:93]).astype('f4')
        gii(f'cat12/{kind}/s12.mesh.resampled.sub-{s}.gii', [both], [np.r_[faces, faces + 42], 'triangle'], [np.r_[points, points], 'pointset'])
        hcp = nib.Cifti2Image(both[None], (C.SeriesAxis(0, 1, 1), models)); hcp.nifti_header.set_intent('ConnDenseSeries')
        nib.save(hcp, at(f'hcp/{kind}/sub-{s}.dtseries.nii'))
        for own, word, letter in ((both[:42], 'left', 'L'), (both[42:], 'right', 'R')):
            np.savetxt(at(f'civet/{kind}/sub-{s}_rsl_{word}.txt'), own)
            gii(f'sisters/{kind}/Surf{letter}H/sub-{s}.func.gii', [own])
            gii(f'indexed/{kind}/sub-{s}_hemi-{letter}.func.gii', [order, 'node index'], [own[order]])
gii('partial/lh.a.gii', [order[:30], 'node index'], [both[:30]])
gii('wrong/lh/rh.a.gii', [both[:42]])`;

let folder;
const meshes = () => ['left', 'right'].map((side) => join(folder, `mesh/mid_${side}.obj`));
let written;
const write = (context) => (written ??= [python(context, WRITE, folder)]);
beforeAll(() => {
  folder = scratch();
});

test.for(['cat12', 'hcp', 'civet', 'sisters', 'indexed'])(
  '%s: each value lands on its own vertex',
  async (pipeline, context) => {
    write(context);
    const stacks = ['one', 'two'].map((kind) => join(folder, pipeline, kind));
    const { design: found } = await design({ stacks }, { surface: meshes() });
    expect(found.subjects.map(({ id }) => id)).toEqual(range(8).map((at) => `sub-${at + 1}`));
    const { first } = await inspectImages(found);
    expect([...first.values]).toEqual(range(84).map((at) => 1001 + at + 8 * (at >= 42)));
  },
);

test.for([
  [['partial/lh.a.gii', 'partial/lh.a.gii'], /only some vertices/],
  [['wrong/lh/rh.a.gii', 'wrong/lh/rh.a.gii'], /right hemisphere by its name, but the left by its folder/],
  [
    ['sisters/one/SurfLH/sub-1.func.gii', 'sisters/two/SurfRH/sub-1.func.gii'],
    /right hemisphere, but .* is of the left/,
  ],
])('%s is refused', async ([pair, cause], context) => {
  write(context);
  const given = designOfFiles([pair.map((name) => join(folder, name))], { surfaces: meshes().slice(0, 1) });
  await expect(inspectImages(given)).rejects.toThrow(cause);
});

test("an installed fsaverage is taken only for maps that say that they are FreeSurfer's", async () => {
  const home = scratch();
  const vertices = range(642).map((at) => `${at} ${at % 7} ${at % 5} 0`);
  const mesh = put(
    home,
    'subjects/fsaverage3/surf/lh.white',
    ['#!ascii version', '642 1', ...vertices, '0 1 2 0'].join('\n'),
  );
  vi.stubEnv('SUBJECTS_DIR', join(home, 'subjects'));
  const find = (name) => findMeshes({ file: put(home, `study/maps/${name}`, range(642).join('\n')), remembered: [] });
  expect(await find('s1_fsaverage3_left.txt')).toEqual([mesh]);
  await expect(find('s1_rsl_tlaplace_left.txt')).rejects.toThrow(/Give the mesh/);
  vi.unstubAllEnvs();
});
