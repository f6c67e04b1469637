// Sentences about the method that the window and the report both use.
import { SCALE_NAMES, SCALES } from '../../contract/scales';
import type { RunFacts } from '../findings/findings';
import { termsOf } from '../findings/terms';

export const MODEL_CREDITS = {
  joint: 'the joint likelihood of Li, Li and Kang',
  marginal:
    "a marginal likelihood for smooth images, which is this software's addition to the model of Li, Li and Kang",
  multiscale:
    "a marginal likelihood at three spatial scales, which is this software's addition to the model of Li, Li and Kang",
};

export function scaleLegend(record: RunFacts): string {
  const terms = termsOf(record);
  return `Scale is where the test found the cluster. ${SCALE_NAMES.map((scale) => `${SCALES[scale].label}: ${terms.scaleMeaning(scale)}.`).join(' ')} "Only" marks a cluster that the overall level does not confirm; it is a plain ${terms.effect} only if its interval excludes zero.`;
}

export function readingNotes(record: RunFacts): string[] {
  const { settings } = record;
  const { groups, effect, sample, model, subtraction } = termsOf(record);
  const bySigns = settings.test === 'sign-flip';
  const tested = [
    `A confirmed cluster passed a ${groups ? 'group-label permutation' : settings.test} test at a family-wise error rate of 5%. That vouches for the cluster holding some ${effect}, not for each of its voxels or for its strength.`,
    ...(bySigns ? [scaleLegend(record)] : []),
  ];
  return [
    ...(settings.permutations > 0 ? tested : []),
    groups
      ? `${subtraction} Figures and tables give the plain difference of the groups' correlations. A higher correlation may be a more positive or a less negative one, so read both groups' own.`
      : 'Figures and tables give sample r, the plain correlation across subjects.',
    `A cluster's ${sample} is a mean over places that were chosen from these same data, so a new study would find less; atlas regions were not chosen so. The ${model}, which the threshold and the prior bias, and the PIP are in the maps and the CSV files.`,
  ];
}
