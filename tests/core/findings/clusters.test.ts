import { describe, expect, test } from 'vitest';
import { emptyMaps, RESULT_MAPS } from '../../../src/contract/run/maps';
import { findClusters } from '../../../src/core/findings/clusters';
import { missedSignal } from '../../../src/core/findings/missed-signal';
import { Random } from '../../../src/core/numeric/random';
import { clustersCsv, regionsCsv } from '../../../src/core/publish/files/run-tables';
import { CORRELATION } from '../../../src/core/question/correlation';
import { labelMask } from '../../../src/core/space/atlas/atlas';
import { judgeSpace } from '../../../src/core/space/atlas/template-space';
import { Neighbourhood } from '../../../src/core/space/neighbours';
import { worldOf } from '../../../src/core/space/volume/grid';
import { Installation } from '../../../src/services/system/installation';
import { wholeMask } from '../../support/grids';
import { average } from '../../support/numbers';
import { python, ROOT } from '../../support/outside';

test.for([
  [6, 1],
  [18, 2],
  [26, 3],
])("%i-connected sets are SciPy's", ([connectivity, rank], context) => {
  const mask = wholeMask([9, 8, 7]);
  const random = new Random(connectivity);
  const signs = Int8Array.from(mask.voxels, () => (random.uniform() < 0.25 ? Math.sign(random.normal()) : 0));
  const code = `
from scipy import ndimage
found = [ndimage.label(np.reshape(data, (7, 8, 9)) == sign, ndimage.generate_binary_structure(3, ${rank})) for sign in (1, -1)]
result = sorted(np.flatnonzero(labels == n).tolist() for labels, count in found for n in range(1, count + 1))`;
  expect(new Neighbourhood(mask, connectivity).components(signs).map((set) => [...set.sort()])).toEqual(
    python(context, code, signs),
  );
});

test('a clear set of the permutation test is pointed out only if the model selects nothing of its sign there', () => {
  const findings = { mask: wholeMask([8, 1, 1]), maps: emptyMaps(RESULT_MAPS, 8), permutations: 1000 };
  findings.maps.signed_log_p.set([3, 3, 0, -3, -3, 0, 1.5, 1.5]);
  const selected = [1, 0, 0, 1, 0, 0, 0, 0];
  const [{ cause, remedy }] = missedSignal(findings, { selected }, 'joint', CORRELATION);
  expect(cause).toContain('in 1 place ');
  expect(remedy).toContain('multiscale model');
  selected[4] = -1;
  expect(missedSignal(findings, { selected }, 'joint', CORRELATION)).toEqual([]);
});

describe('clusters', () => {
  const mask = wholeMask([10, 1, 1], [-10, 4, 6]);
  const maps = emptyMaps(RESULT_MAPS, 10);
  maps.pip_positive.set([0.6, 0.9, 0.9, 0, 0, 0, 0, 0.5, 0, 0.8]);
  maps.pip_negative.set([0, 0, 0, 1, 1, 1, 1, 0, 0, 0]);
  maps.correlation_mean.set([0.2, 0.6, 0.4, -0.3, -0.3, -0.5, -0.3, 0, 0, 0.5]);
  maps.sample_correlation.fill(0.25);
  maps.signed_log_p.set([0, 0, -Math.log10(0.05), 2, Math.log10(0.3), 0, 0, 0, 0, 2]);
  const labelling = {
    atlas: 'test',
    labels: Int32Array.of(0, 0, 1, 1, 2, 2, 2, 0, 0, 0),
    regionNames: new Map([
      [1, '=One, "x"'],
      [2, 'Two'],
    ]),
  };
  const rule = { pipThreshold: 0.5, minCluster: 2, connectivity: '6' };
  const result = findClusters({ mask, maps, permutations: 99 }, rule, labelling);

  test('are confirmed by a set of their own sign, if they have the smallest size', () => {
    expect([...result.selected]).toEqual([1, 1, 1, -1, -1, -1, -1, 0, 0, 1]);
    expect([...result.confirmed]).toEqual([1, 1, 1, 0, 0, 0, 0, 0, 0, 0]);
    expect([...result.ids]).toEqual([1, 1, 1, 2, 2, 2, 2, 0, 0, 0]);
  });

  test('are tabulated, with names kept as text', () => {
    expect(clustersCsv(result.clusters).split('\n')).toEqual([
      'cluster,sign,region,voxels,volume_mm3,center_x,center_y,center_z,peak_x,peak_y,peak_z,mean_correlation,sd_correlation,pip,sample_correlation,p_fwe,confirmed,description,sample_correlation_lower,sample_correlation_upper,sample_correlation_without_one,scale,sample_peak_x,sample_peak_y,sample_peak_z,finer_scale_only',
      `1,positive,"'=One, ""x""",3,24,-8,4,6,-8,4,6,0.4,0.2,0.8,0.25,0.05,true,"Outside the atlas (67%) and =One, ""x"" (33%)",,,,,-10,4,6,`,
      '2,negative,Two,4,32,-1,4,6,0,4,6,-0.35,0.1,1,0.25,0.3,false,Two,,,,,-4,4,6,',
      '',
    ]);
    expect(regionsCsv(result.clusters)).toContain('\n1,positive,unlabelled,0.6667,2,16,-9,');
  });

  test('are neither confirmed nor given a p without permutations', () => {
    const { clusters, confirmed } = findClusters({ mask, maps, permutations: 0 }, rule, null);
    expect(clusters.map(({ pFwe, region }) => [pFwe, region])).toEqual([
      [null, ''],
      [null, ''],
    ]);
    expect(confirmed.some(Boolean)).toBe(false);
  });
});

test('the bundled atlas is the 2 mm AAL release', async () => {
  const atlas = await new Installation(ROOT).atlas();
  const { grid, values } = atlas.labels;
  expect(values.filter((label) => label > 0 && label <= 90)).toHaveLength(160_990);
  expect(values.filter(Boolean)).toHaveLength(185_405);
  expect(atlas.regionNames.size).toBe(116);
  const xs = [...values.keys()].filter((voxel) => values[voxel] === 1).map((voxel) => worldOf(grid, voxel)[0]);
  expect([atlas.regionNames.get(1), average(xs).toFixed(1)]).toEqual(['Precentral_L', '-38.9']);
  expect([...labelMask(wholeMask([2, 1, 1], [-40, -8, 52], 80), atlas).labels]).toEqual([1, 2]);
});

test.each([
  ['marked as MNI', 4, [0, 0, 0], true],
  ['aligned and on the template', 2, [-40, -10, 40], true],
  ['in scanner code on a template grid', 1, [-40, -10, 40], true],
  ['in scanner coordinates', 1, [-40.37, -10.11, 40.9], false],
  ['without orientation', 0, [-40, -10, 40], false],
  ['in Talairach space', 3, [-40, -10, 40], false],
  ['starting at the origin', 2, [0, 0, 0], false],
  ['far from the template', 2, [120, 100, 90], false],
])('images %s: MNI is %s', (_, spaceCode, origin, isMni) => {
  const mask = wholeMask([8, 8, 8], origin);
  const study = { mask, outputGrid: { ...mask.grid, spaceCode }, summary: {} };
  expect(judgeSpace(study, 'auto').isMni).toBe(isMni);
  expect(judgeSpace(study, isMni ? 'other' : 'mni').isMni).toBe(!isMni);
});
