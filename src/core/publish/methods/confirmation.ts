// The methods text on the scales and the confirming test, none of which is the paper's.
import type { TestKind } from '../../../contract/analysis/analysis';
import { counted, sentences } from '../../../contract/common/wording';
import { analysisOf, questionOf } from '../../analysis/resolve';
import { CLUSTER_FORMING_Z } from '../../confirmation/excursions';
import { TARGET_FWHM } from '../../confirmation/permutation';
import { adjustedColumns } from '../../design/covariates';
import type { Findings, RunFacts } from '../../findings/findings';
import { short } from './model';

const MASS_TEST = 'cluster mass (Bullmore et al. 1999; Nichols and Holmes 2002)';

/** Null if neither the model nor the test used the scales. */
export function scalesText({ resolved: { scaleWidths } }: RunFacts): string | null {
  if (!scaleWidths) return null;
  const [middle, fine] = [scaleWidths.middle, scaleWidths.fine].map(short);
  const whole =
    scaleWidths.whole === undefined
      ? ''
      : ` Since the images were not smooth, their products at the whole scale were blurred (SD ${short(scaleWidths.whole)} mm).`;
  return `As an addition of the software to the published method, the modalities were compared at three spatial scales: whole (the images as they were), middle (each image minus its Gaussian blur of SD ${middle} mm) and fine (minus its blur of SD ${fine} mm).${whole} At each scale and in each modality, subjects were weighted by the inverse of their noise level (the RMS of their residuals over the mask), so that noisy subjects counted for no more than others. Reported sample correlations are those of the unfiltered, unweighted images.`;
}

function signFlipText({ design, study, settings }: RunFacts): string {
  const flipped =
    design.family === undefined
      ? 'whole subjects'
      : `whole families (${study.familyCount ?? 'those'} by ${design.family}), within which the scores were summed`;
  return `The test, which the software adds to the published method, flipped signs. At each scale, each subject gave a map of ${questionOf(design).methods(study).score}. It was blurred at the fine scale. The sum of these scores, divided by their Euclidean norm, was turned into z and thresholded at ±${CLUSTER_FORMING_Z}. The null distribution of the largest ${MASS_TEST} came from ${counted(settings.permutations, 'random sign flip')} of ${flipped}, and the smallest p over the scales was corrected by the same flips. Each cluster took the smallest p of the same-sign sets that it overlapped, corrected over both signs, all scales and the whole mask. The test does not assume that the modalities are independent; it is approximate where the scores are skewed.`;
}

function shuffleText({ design, settings }: RunFacts): string {
  const unit = design.family === undefined ? 'subjects' : `whole families (by ${design.family})`;
  const { site } = adjustedColumns(design);
  const strata = site === null ? '' : ` within ${site}`;
  return `The test, which the software adds to the published method, permuted the groups' labels. At each scale, each subject gave a map of their influence on the pooled correlation r, (xy − r(x² + y²)/2)/(1 − r²), blurred at the fine scale. The groups' means of it were compared by Welch's t, which was thresholded at z = ±${CLUSTER_FORMING_Z}. The null distribution of the largest ${MASS_TEST} came from ${counted(settings.permutations, 'permutation')} of ${unit}${strata}, and the smallest p over the scales was corrected by the same permutations. Each cluster took the smallest p of the same-sign sets that it overlapped, corrected over both signs, all scales and the whole mask. The test is approximate; it does not assume that the groups have equal sizes, means or noise, or that their common correlation is zero.`;
}

function permutationText({ design }: RunFacts): string {
  return `The test, which the software adds to the published method, was a permutation test of ${MASS_TEST}: the second modality's subjects were permuted${design.group === null ? '' : ` within ${design.group}`}; Fisher's z maps were smoothed to a FWHM of ${TARGET_FWHM} voxels where rougher, scaled by their permutation SD and thresholded at ±${CLUSTER_FORMING_Z}; and each cluster took the smallest p of the same-sign sets that it overlapped, corrected over both signs and the whole mask. This test assumes that the modalities are independent where they are uncorrelated, and exceeds its error rate if the same subjects are noisy in both.`;
}

const TEXTS: Record<TestKind, (record: RunFacts) => string> = {
  'sign-flip': signFlipText,
  'label-shuffle': shuffleText,
  permutation: permutationText,
};

export function testText(record: RunFacts): string | null {
  const { test } = analysisOf(record);
  return test && TEXTS[test.kind](record);
}

/** Null if the run has no such tests. */
export function setTestsText({ record, parcels, whole }: Findings): string | null {
  if (!whole?.evidence || record.settings.permutations === 0) return null;
  const { effect } = questionOf(record.design).words;
  const covered = parcels.filter(({ test }) => typeof test?.pFwe === 'number');
  const family =
    covered.length < parcels.length
      ? `the ${counted(covered.length, 'region')} named beforehand`
      : `all ${parcels.length} regions`;
  const isOwn = whole.evidence.whole?.p !== undefined;
  const sets = [...(isOwn ? ['the whole mask'] : []), ...(parcels.length > 0 ? ['each atlas region'] : [])];
  return sentences(
    sets.length > 0 &&
      `The mean ${effect} in ${sets.join(' and in ')} was tested by flipping the signs of the subjects' mean scores there ${record.settings.permutations.toLocaleString('en-US')} times, from the unfiltered and unweighted images.`,
    parcels.length > 0 && `The regions' p-values were corrected by the largest statistic over ${family}.`,
    !isOwn &&
      'The smallest corrected p of any set of places served as the test that the correlation was the same everywhere.',
  );
}
