import type { Model, Settings } from '../../contract/analysis/settings';
import type { Problem } from '../../contract/common/problem';
import type { StudySummary } from '../../contract/study/study';
import { refusalOf } from '../analysis/capabilities';
import { placeWordsOf } from '../analysis/place-words';
import { WHITE_NOISE_LIMIT, hasSmoothness, largestSmoothness, isSmooth } from '../study/smoothness';
import { hasRelatives, studyCircumstances, type Study } from '../study/study';

/** The model, and a clause on whatever decided it besides smoothness. */
function automaticModel(summary: StudySummary, methodVersion: number): [Model, string] {
  if (isSmooth(summary)) return [methodVersion === 1 ? 'marginal' : 'multiscale', ''];
  if (methodVersion === 1) return ['joint', ''];
  if (methodVersion > 2 && !hasSmoothness(summary)) return ['multiscale', ''];
  if (hasRelatives(summary)) return ['multiscale', ', but some subjects are related'];
  return summary.sharedSignalIsWhite ? ['multiscale', ', and neither is what the modalities share'] : ['joint', ''];
}

/** What is wrong with this model for these images, as a clause. */
function misuseOf(model: Model, summary: StudySummary, evidence: string): string | false {
  if (isSmooth(summary) && model === 'joint')
    return `The joint model was forced on smooth images (${evidence}). It mistakes smoothness for correlation`;
  return hasRelatives(summary) && model !== 'multiscale' && `The ${model} model counts relatives as independent`;
}

/** A model that the user names must already have passed `requireSettings`. */
export function chooseModel(
  study: Pick<Study, 'question' | 'mask' | 'summary'>,
  { model: wanted, methodVersion }: Pick<Settings, 'model' | 'methodVersion'>,
): { model: Model; reason: Problem } {
  const { summary } = study;
  const onlyMultiscale = refusalOf('marginalModel', studyCircumstances(study));
  if (onlyMultiscale)
    return { model: 'multiscale', reason: { severity: 'note', cause: `${onlyMultiscale.cause} So it is used here.` } };

  const { places } = placeWordsOf(summary);
  const evidence = `neighbouring ${places} correlate at up to ${largestSmoothness(summary).toFixed(2)} across subjects; the limit is ${WHITE_NOISE_LIMIT}`;
  const images = hasSmoothness(summary)
    ? `The images are ${isSmooth(summary) ? 'smooth' : 'not smooth'} (${evidence})`
    : `No two ${places} of the mask touch, which leaves the smoothness of the images unknown`;
  const [model, besides] = wanted === 'auto' ? automaticModel(summary, methodVersion) : [wanted, null];
  const misuse = misuseOf(model, summary, evidence);
  if (misuse) {
    const remedy = 'Use the multiscale model, or report only confirmed clusters and not their extent.';
    return {
      model,
      reason: { severity: 'warning', cause: `${misuse}, so many selected ${places} may be false.`, remedy },
    };
  }
  const cause =
    besides === null
      ? `${images}. The ${model} model is used, as asked.`
      : `${images}${besides}, so the ${model} model is used.`;
  return { model, reason: { severity: 'note', cause } };
}

/** Whether each place's own sample correlation may overrule the fit. The other models are fitted to it directly. */
export function plainHasLastWord(model: Model, { methodVersion }: Pick<Settings, 'methodVersion'>): boolean {
  return model === 'multiscale' && methodVersion >= 3;
}
