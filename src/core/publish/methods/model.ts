// The methods text on the model, with what is the paper's and what is this software's.
import { SCALE_NAMES } from '../../../contract/analysis/scales';
import { counted, fixed, listed } from '../../../contract/common/wording';
import { fitReports } from '../../../contract/run/run';
import { wordsOf, type Words } from '../../analysis/resolve';
import type { RunFacts } from '../../findings/findings';
import { blocksOverlap } from '../../model/block-plan';
import { MARGINAL_THRESHOLD } from '../../model/marginal-likelihood';
import { shortcutsOf } from '../../analysis/shortcuts';
import { plainHasLastWord } from '../../model/model-choice';
import { jointThresholdInSds, jointThresholdPrior } from '../../model/threshold-prior';
import { quantile } from '../../numeric/arrays';
import { LARGEST_WHOLE } from '../../space/parts';

export function span(values: number[], decimals = 0): string {
  const [least, most] = [0, 1].map((share) => fixed(quantile(values, share), decimals));
  return least === most ? least : `${least} to ${most}`;
}

export function short(value: number): number {
  return Number(value.toPrecision(3));
}

function thresholdPrior({ settings }: RunFacts): string {
  const prior = jointThresholdPrior(settings);
  if (prior.kind === 'uniform') return `uniform from ${prior.lower} to ${prior.upper}`;
  if (prior.kind === 'quantile')
    return `uniform from the ${100 * prior.share}% quantile of the field's magnitude to its maximum, bounds that move with the state`;
  return `exponential with rate ${settings.thresholdRate}`;
}

function jointLikelihood(record: RunFacts): string {
  const sds = jointThresholdInSds(record.settings);
  return `We used their joint likelihood, with inverse gamma (0.001, 0.001) priors on the noise variances. The threshold's prior was ${thresholdPrior(record)}, and the field's prior SD was ${sds === null ? '1' : `the threshold over ${sds}, a change from the published model`}.`;
}

function lastWord({ place, sample }: Words): string {
  return ` Each ${place}'s own ${sample} then had the last word. A ${place} that a fit selected was dropped if a likelihood ratio showed that it lacked its region's level, and one that lay clearly away from zero was added if it was in a set that the test confirmed.`;
}

function scaleChoice(record: RunFacts): string {
  const {
    model,
    study,
    settings,
    diagnostics: { blocks },
  } = record;
  if (model !== 'multiscale') return '';
  const counts = SCALE_NAMES.map((name) => ({
    name,
    count: fitReports(blocks).filter(({ scale }) => scale === name).length,
  }));
  const used = counts
    .filter(({ count }) => count > 0)
    .map(({ name, count }) => `${name} in ${counted(count, 'block')}`);
  const small = study.surface ? 'triangles or voxels' : 'voxels';
  const lattice =
    study.voxelCount > LARGEST_WHOLE && (!study.surface || shortcutsOf(settings).coarseMeshes)
      ? ` Where the ${small} were small beside the kernel's range, the field was fitted on a coarser lattice and interpolated.`
      : '';
  const [scales, after] = plainHasLastWord(model, settings)
    ? [
        "the whole scale and, in a fit of their own, at the finer scale with most evidence, each where it showed any (the first fit stood for the second where it and that scale's smoothed map both filled a block)",
        lastWord(wordsOf(record)),
      ]
    : ['the scale that showed most evidence in each block', ''];
  return ` In this multiscale model, the correlations were those of the weighted images at ${scales}${used.length > 0 ? ` (${listed(used)})` : ''}.${lattice}${after}`;
}

function marginalLikelihood(record: RunFacts): string {
  const { place, places } = wordsOf(record);
  const powers = fitReports(record.diagnostics.blocks).map(({ power }) => power ?? 1);
  return `We used a marginal likelihood for smooth images, which the software adds to the published method: Fisher's z of each ${place}'s sample correlation was normal about the thresholded field, and the likelihood was raised to a power (${span(powers, 2)} across blocks) that allows for dependence between ${places}. The threshold was fixed at ${MARGINAL_THRESHOLD} prior SDs, which made ${fixed(record.resolved.smallestCorrelation ?? 0, 2)} the smallest non-zero correlation of the fitted field.${scaleChoice(record)}`;
}

function division(record: RunFacts): string {
  const {
    model,
    study,
    settings,
    diagnostics: { blocks },
  } = record;
  const basis = `${span(blocks.map(({ basisSize }) => basisSize))} basis functions`;
  if (blocks.length === 1) return `as one block with ${basis}.`;
  const each = `${settings.blocks === 'atlas' ? ' within atlas regions' : ''} of ${span(blocks.map(({ voxels }) => voxels))} ${wordsOf(record).places}, each with ${basis}.`;
  if (!blocksOverlap(model, settings, study.subjectCount)) return `in ${blocks.length} independent blocks${each}`;
  return `in ${blocks.length} overlapping blocks${each} The blocks were fitted separately and their maps blended where they overlap, which the software adds so that no border shows.`;
}

const ON_A_SURFACE =
  'Distances followed the surface: the kernel was built from the Laplacian of the mesh and scaled to unit variance, and every blur was heat diffusion within a hemisphere or structure.';

export function modelText(record: RunFacts): string {
  const { settings, resolved } = record;
  const range =
    resolved.kernelRangeMm === undefined ? `${resolved.kernelRange} voxels` : `${short(resolved.kernelRangeMm)} mm`;
  return [
    'Correlation was modelled with a thresholded correlation Gaussian process (Li, Li and Kang), in which a smooth latent field gives positive, negative or no correlation according to a threshold.',
    record.model === 'joint' ? jointLikelihood(record) : marginalLikelihood(record),
    `The field had a Matérn kernel of smoothness ${settings.kernelSmoothness} and range ${range}, and was fitted ${division(record)}`,
    ...(record.study.surface ? [ON_A_SURFACE] : []),
  ].join(' ');
}
