import { InputError, type Problem } from '../../contract/problem';
import type { Model, Settings } from '../../contract/settings';
import type { StudySummary } from '../../contract/study';
import { WHITE_NOISE_LIMIT, hasSmoothness, largestSmoothness, isSmooth } from '../study/smoothness';
import { hasRelatives } from '../study/study';

/** With what, besides smoothness, decided it. */
function automaticModel(summary: StudySummary, methodVersion: number): [Model, string] {
  if (isSmooth(summary)) return [methodVersion === 1 ? 'marginal' : 'multiscale', ''];
  if (methodVersion === 1) return ['joint', ''];
  if (methodVersion > 2 && !hasSmoothness(summary)) return ['multiscale', ''];
  if (hasRelatives(summary)) return ['multiscale', ', but some subjects are related'];
  return summary.sharedSignalIsWhite ? ['multiscale', ', and neither is what the modalities share'] : ['joint', ''];
}

function modelForGroups(wanted: Settings['model']): { model: Model; reason: Problem } {
  if (wanted === 'auto' || wanted === 'multiscale')
    return {
      model: 'multiscale',
      reason: { severity: 'note', cause: 'Two groups are compared, so the multiscale model is used.' },
    };
  throw new InputError({ cause: `The ${wanted} model cannot compare groups.`, remedy: 'Leave the model automatic.' });
}

export function chooseModel(
  summary: StudySummary,
  { model: wanted, methodVersion }: Pick<Settings, 'model' | 'methodVersion'>,
): { model: Model; reason: Problem } {
  if (summary.armSizes) return modelForGroups(wanted);
  const smooth = isSmooth(summary);
  const evidence = `neighbouring voxels correlate at up to ${largestSmoothness(summary).toFixed(2)} across subjects; the limit is ${WHITE_NOISE_LIMIT}`;
  const images = hasSmoothness(summary)
    ? `The images are ${smooth ? 'smooth' : 'not smooth'} (${evidence})`
    : 'No two voxels of the mask touch, which leaves the smoothness of the images unknown';
  if (wanted === 'auto') {
    const [model, besides] = automaticModel(summary, methodVersion);
    return { model, reason: { severity: 'note', cause: `${images}${besides}, so the ${model} model is used.` } };
  }
  const misuse =
    smooth && wanted === 'joint'
      ? `The joint model was forced on smooth images (${evidence}). It mistakes smoothness for correlation`
      : hasRelatives(summary) && wanted !== 'multiscale' && `The ${wanted} model counts relatives as independent`;
  const reason: Problem = misuse
    ? {
        severity: 'warning',
        cause: `${misuse}, so many selected voxels may be false.`,
        remedy: 'Use the multiscale model, or report only confirmed clusters and not their extent.',
      }
    : { severity: 'note', cause: `${images}. The ${wanted} model is used, as asked.` };
  return { model: wanted, reason };
}

/** Whether each place's own sample correlation may overrule the fit. The other models are fitted to it directly. */
export function plainHasLastWord(model: Model, { methodVersion }: Pick<Settings, 'methodVersion'>): boolean {
  return model === 'multiscale' && methodVersion >= 3;
}
