import { DEFAULT_SETTINGS } from '../../src/contract/analysis/settings';
import { emptyMaps, RESULT_MAPS } from '../../src/contract/run/maps';
import { summaryOf } from '../../src/core/findings/summary';
import { designOf } from './studies';

/** Every voxel with a model correlation is selected, and confirmed at the fine scale. */
export function sourceOf(mask, correlations, { labelling = null, design = {} } = {}) {
  const maps = emptyMaps(RESULT_MAPS, mask.voxels.length);
  correlations.forEach((value, voxel) => {
    maps.correlation_mean[voxel] = maps.sample_correlation[voxel] = value;
    maps[value > 0 ? 'pip_positive' : 'pip_negative'][voxel] = Number(value !== 0);
    maps.signed_log_p[voxel] = 2 * Math.sign(value);
  });
  maps.scale.fill(3);
  const record = {
    settings: { ...DEFAULT_SETTINGS, permutations: 99, minCluster: 1 },
    design: designOf(59, {}, { modalityNames: ['Heat', 'warmth'], ...design }),
    study: { subjectCount: 59, covariateColumns: [], voxelCount: mask.voxels.length, voxelSize: [2, 2, 2] },
    resolved: {},
    atlas: null,
  };
  return { record, mask, maps, labelling, brodmann: null };
}

export const textOf = (findings) => JSON.stringify(summaryOf(findings));
