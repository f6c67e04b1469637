import { estimatorOf } from '../estimate/estimator-of';
import { sequence } from '../numeric/arrays';
import { permutedZMaps } from '../study/permutation';
import type { Study } from '../study/study';

/** The question's plain estimate at each place, in one pass over the images and with no model. */
export function plainMap(study: Study): Float32Array {
  const asPaired = sequence(study.images[0].rowCount);
  return estimatorOf(study).plainMaps()?.sample_correlation ?? permutedZMaps(study, [asPaired])[0].map(Math.tanh);
}
