import { sequence } from '../numeric/arrays';
import { permutedZMaps } from '../study/permutation';
import type { Study } from '../study/study';
import { groupMaps } from './group-correlations';

/** The sample correlation, or its difference between two groups, in one pass over the images and with no model. */
export function plainMap(study: Study): Float32Array {
  const asPaired = sequence(study.images[0].rowCount);
  return groupMaps(study)?.sample_correlation ?? permutedZMaps(study, [asPaired])[0].map(Math.tanh);
}
