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
  return `Scale is where the test found the cluster. ${SCALE_NAMES.map((scale) => `${SCALES[scale].label}: ${terms.scaleMeaning(scale)}.`).join(' ')}`;
}

const MODEL_DIFFERENCE =
  "The model difference is the hyperbolic tangent of the difference in Fisher's z, between weighted subjects at the scale that the model was fitted at; the threshold and the prior bias it. The difference of the groups' plain correlations is the one to report.";

export function readingNotes(record: RunFacts): string[] {
  const { settings, model } = record;
  const { groups, effect, subtraction } = termsOf(record);
  const bySigns = settings.test === 'sign-flip';
  const input =
    model === 'multiscale' ? ' It is also that of weighted subjects, at the scale that the model was fitted at.' : '';
  const tested = [
    `A confirmed cluster passed a ${groups ? 'group-label permutation' : settings.test} test at a family-wise error rate of 5%. That vouches for the cluster holding some ${effect}, not for each of its voxels or for its strength.`,
    ...(bySigns ? [scaleLegend(record)] : []),
  ];
  return [
    ...(settings.permutations > 0 ? tested : []),
    groups
      ? `${subtraction} ${MODEL_DIFFERENCE} A higher correlation may be a more positive or a less negative one, so read both groups' own.`
      : `Model r is shaped by the model: the threshold pushes weak correlations away from zero, and the prior can pull strong ones in.${input} Sample r is the plain correlation, and the one to report. For a cluster, both are means over voxels that were chosen from these same data; atlas regions were not chosen so.`,
  ];
}
