import type { Model } from '../../contract/analysis/settings';
import type { Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import type { Question } from '../analysis/resolve';
import { maskConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import type { Clustering, RunMaps } from './clusters';

/** Stricter than confirmation, so that chance seldom sends anyone looking for another model. */
const CLEAR_P = 0.01;
/** The test's sets are blurred, and several times the size of a small region. */
const LEAST_SELECTED = 0.02;

const REMEDIES: Record<Model, string> = {
  joint:
    'The joint model sees only a shared pattern that is smooth. Try the multiscale model, or a shorter prior range.',
  marginal: 'The marginal model sees only plain correlations. Try the multiscale model.',
  multiscale: 'Try a lower smallest correlation of interest, or a shorter prior range.',
};

/** The test needs no model, so it shows where the model is blind. */
export function missedSignal(
  { mask, maps }: RunMaps,
  { selected }: Pick<Clustering, 'selected'>,
  model: Model,
  { words }: Question,
): Problem[] {
  const clear = Int8Array.from(maps.signed_log_p, (value) =>
    Math.abs(value) >= -Math.log10(CLEAR_P) ? Math.sign(value) : 0,
  );
  const missed = domainOf(mask)
    .neighbours(maskConnectivity(mask))
    .components(clear)
    .filter(
      (voxels) => voxels.filter((voxel) => selected[voxel] === clear[voxel]).length < LEAST_SELECTED * voxels.length,
    );
  if (missed.length === 0) return [];
  const cause = `The confirming test finds a ${words.effect} (corrected p ≤ ${CLEAR_P}) in ${counted(missed.length, 'place')} where the model selects next to nothing.`;
  return [
    { severity: 'warning', cause, remedy: `The map of the corrected p (signed_log_p) shows where. ${REMEDIES[model]}` },
  ];
}
