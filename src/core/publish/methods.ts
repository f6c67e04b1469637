// The methods text, from what was really run. It follows the items of COBIDAS and of the Bayesian Analysis
// Reporting Guidelines that concern the statistical analysis.
import type { Convergence } from '../../contract/run';
import { counted, fixed, listed } from '../../contract/wording';
import { CLUSTER_FORMING_Z, TARGET_FWHM } from '../inference/cluster-mass';
import { MARGINAL_THRESHOLD } from '../model/marginal-likelihood';
import { jointThresholdInSds, jointThresholdPrior } from '../model/threshold-prior';
import { quantile } from '../numeric/arrays';
import { largestSmoothness } from '../study/model-choice';
import { conventions, ruleChanged, shownClusters, type Publication } from './publication';

type Record = Publication['record'];

function span(values: number[], decimals = 0): string {
  const [least, most] = [0, 1].map((share) => fixed(quantile(values, share), decimals));
  return least === most ? least : `${least} to ${most}`;
}

function data({ design, study, checks }: Record): string {
  const { subjectCount, voxelCount, voxelSize, dropped } = study;
  const adjusted = [
    ...design.covariates
      .filter((name) => name !== design.group)
      .map((name) => (study.covariateColumns.includes(name) ? name : `${name} (categorical)`)),
    ...(design.group === null ? [] : [`the means of the ${design.group} groups`]),
  ];
  const mask = design.mask === null ? 'that were finite and non-zero in every image' : 'within a supplied mask';
  const handling = checks.map(({ methods }) => (methods ? ` ${methods}` : '')).join('');
  return `We related ${design.modalityNames[0]} to ${design.modalityNames[1]} across ${counted(subjectCount, 'subject')}, at ${counted(voxelCount, 'voxel')} of ${voxelSize.map((side) => Number(side.toFixed(2))).join(' × ')} mm ${mask} (${dropped.missing.toLocaleString('en-US')} were dropped for missing data and ${dropped.constant.toLocaleString('en-US')} for not varying).${handling} At each voxel, ${listed(['an intercept', ...adjusted], Infinity)} ${adjusted.length > 0 ? 'were' : 'was'} regressed out of each modality, which was then scaled to unit variance. The median correlation of neighbouring voxels across subjects was at most ${fixed(largestSmoothness(study), 2)}.`;
}

function thresholdPrior({ settings }: Record): string {
  const prior = jointThresholdPrior(settings);
  if (prior.kind === 'uniform') return `uniform from ${prior.lower} to ${prior.upper}`;
  if (prior.kind === 'quantile')
    return `uniform from the ${100 * prior.share}% quantile of the field's magnitude to its maximum, bounds that move with the state`;
  return `exponential with rate ${settings.thresholdRate}`;
}

function model(record: Record): string {
  const {
    settings,
    resolved,
    diagnostics: { blocks },
  } = record;
  const lead =
    'Correlation was modelled with a thresholded correlation Gaussian process (Li, Li and Kang), in which a smooth latent field gives positive, negative or no correlation according to a threshold.';
  const sds = jointThresholdInSds(settings);
  const likelihood =
    record.model === 'joint'
      ? `We used their joint likelihood, with inverse gamma (0.001, 0.001) priors on the noise variances. The threshold's prior was ${thresholdPrior(record)}, and the field's prior SD was ${sds === null ? '1' : `the threshold over ${sds}, a change from the published model`}.`
      : `We used a marginal likelihood for smooth images, which the software adds to the published method: Fisher's z of each voxel's sample correlation was normal about the thresholded field, and the likelihood was raised to a power (${span(
          blocks.map(({ power }) => power ?? 1),
          2,
        )} across blocks) that allows for dependence between voxels. The threshold was fixed at ${MARGINAL_THRESHOLD} prior SDs, which made ${fixed(resolved.smallestCorrelation ?? 0, 2)} the smallest non-zero model correlation.`;
  const division =
    blocks.length > 1
      ? `in ${blocks.length} independent blocks${settings.blocks === 'atlas' ? ' within AAL regions' : ''} of ${span(blocks.map(({ voxels }) => voxels))} voxels, each with`
      : 'as one block with';
  return `${lead} ${likelihood} The field had a Matérn kernel of smoothness ${settings.kernelSmoothness} and range ${resolved.kernelRange} voxels, and was fitted ${division} ${span(blocks.map(({ basisSize }) => basisSize))} basis functions.`;
}

function convergence(what: string, values: Convergence[]): string {
  const [rHats, sizes] = [values.flatMap(({ rHat }) => rHat ?? []), values.flatMap(({ bulkEss }) => bulkEss ?? [])];
  if (rHats.length === 0 || sizes.length === 0) return '';
  return ` For ${what}, rank-normalised split R-hat was ${span(rHats, 2)} and the bulk effective sample size ${span(sizes)}.`;
}

function sampling(publication: Publication): string {
  const { settings, resolved, diagnostics, software } = publication.record;
  const sampler = {
    slice: 'slice sampler',
    gibbs: 'exact Gibbs sampler',
    hybrid: `hybrid mini-batch sampler (${100 * settings.batchShare}% of voxels, a full sweep every ${settings.fullSweepInterval} iterations)`,
  }[settings.sampler];
  const clusters = ruleChanged(publication.rule, settings)
    ? convergence("the mean correlations of the clusters under the run's own thresholds", diagnostics.clusters)
    : convergence(
        `the reported clusters' mean correlations`,
        shownClusters(publication).flatMap(({ id }) => diagnostics.clusters.at(id - 1) ?? []),
      );
  const blocks =
    convergence(
      'the log-likelihood',
      diagnostics.blocks.map(({ logLikelihood }) => logLikelihood),
    ) +
    convergence(
      'the threshold',
      diagnostics.blocks.map(({ threshold }) => threshold),
    );
  const poor =
    diagnostics.verdict === 'poor' ? " These values fell short of the software's criteria for convergence." : '';
  return `We ran ${counted(settings.chains, 'chain')} of the ${sampler} for ${counted(settings.iterations, 'iteration')}, of which ${resolved.burnIn} were warm-up, from a data-driven start with seed ${settings.seed}, in ${software.name} ${software.version}. Convergence was assessed after Vehtari et al. (2021).${clusters}${blocks}${poor}`;
}

function inference(publication: Publication): string {
  const { settings, design } = publication.record;
  const test =
    settings.permutations === 0
      ? ''
      : ` The test, which the software adds to the published method, was a cluster-mass permutation test (Bullmore et al. 1999; Nichols and Holmes 2002): the second modality's subjects were permuted${design.group === null ? '' : ` within ${design.group}`}; Fisher's z maps were smoothed to a FWHM of ${TARGET_FWHM} voxels where rougher, scaled by their permutation SD and thresholded at ±${CLUSTER_FORMING_Z}; and each cluster took the smallest p of the same-sign sets that it overlapped, corrected over both signs and the whole mask.`;
  const changed = ruleChanged(publication.rule, settings)
    ? ` These cluster thresholds were chosen after the fit, which had used a PIP of ${settings.pipThreshold}, ${settings.minCluster} voxels and ${settings.connectivity}-connectivity.`
    : '';
  return `${conventions(publication)}${test}${changed}`;
}

export function methodsOf(publication: Publication): string[] {
  return [data(publication.record), model(publication.record), sampling(publication), inference(publication)];
}

export const LEFT_TO_THE_AUTHOR =
  'COBIDAS (Nichols et al. 2017) and the Bayesian Analysis Reporting Guidelines (Kruschke 2021) also ask for what the software cannot know or has not done: recruitment and exclusions, acquisition, preprocessing and registration, how each map was derived, whether the analysis was planned in advance, posterior predictive checks, and how the findings change under other priors.';

export function referencesOf({ record, template }: Publication): string[] {
  const tested = record.settings.permutations > 0;
  return [
    tested &&
      'Bullmore ET, Suckling J, Overmeyer S, et al. (1999). Global, voxel, and cluster tests, by theory and permutation, for a difference between two groups of structural MR images of the brain. IEEE Transactions on Medical Imaging 18:32-42.',
    template &&
      'Holmes CJ, Hoge R, Collins L, et al. (1998). Enhancement of MR images using registration for signal averaging. Journal of Computer Assisted Tomography 22:324-333.',
    'Kruschke JK (2021). Bayesian analysis reporting guidelines. Nature Human Behaviour 5:1282-1291.',
    'Li M, Li L, Kang J. Bayesian inference of spatially varying correlations via the thresholded correlation Gaussian process.',
    'Nichols TE, Das S, Eickhoff SB, et al. (2017). Best practices in data analysis and sharing in neuroimaging using MRI. Nature Neuroscience 20:299-303.',
    tested &&
      'Nichols TE, Holmes AP (2002). Nonparametric permutation tests for functional neuroimaging: a primer with examples. Human Brain Mapping 15:1-25.',
    record.atlas !== null &&
      'Tzourio-Mazoyer N, Landeau B, Papathanassiou D, et al. (2002). Automated anatomical labeling of activations in SPM using a macroscopic anatomical parcellation of the MNI MRI single-subject brain. NeuroImage 15:273-289.',
    'Vehtari A, Gelman A, Simpson D, Carpenter B, Bürkner PC (2021). Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 16:667-718.',
  ].filter((reference) => typeof reference === 'string');
}
