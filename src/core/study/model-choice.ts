import type { Problem } from '../../contract/problem';
import type { Model, Settings } from '../../contract/settings';
import type { StudySummary } from '../../contract/study';

/** Above this correlation between neighbours, the joint likelihood starts to read smoothness as shared signal. */
export const WHITE_NOISE_LIMIT = 0.05;

export function largestSmoothness({ smoothness }: StudySummary): number {
  return Math.max(0, ...smoothness.flat().map((correlation) => correlation ?? 0));
}

export function chooseModel(summary: StudySummary, wanted: Settings['model']): { model: Model; reason: Problem } {
  const largest = largestSmoothness(summary);
  const smooth = largest >= WHITE_NOISE_LIMIT;
  const model = wanted === 'auto' ? (smooth ? 'marginal' : 'joint') : wanted;
  const evidence = `neighbouring voxels correlate at up to ${largest.toFixed(2)} across subjects; the limit is ${WHITE_NOISE_LIMIT}`;
  if (smooth && model === 'joint') {
    const cause = `The joint model was forced on smooth images (${evidence}). It mistakes smoothness for correlation, so many selected voxels may be false.`;
    return {
      model,
      reason: {
        severity: 'warning',
        cause,
        remedy: 'Use the marginal model, or report only confirmed clusters and not their extent.',
      },
    };
  }
  const images = `The images are ${smooth ? 'smooth' : 'not smooth'} (${evidence})`;
  const cause =
    wanted === 'auto'
      ? `${images}, so the ${model} model is used.`
      : `${images}. The ${model} model is used, as asked.`;
  return { model, reason: { severity: 'note', cause } };
}
