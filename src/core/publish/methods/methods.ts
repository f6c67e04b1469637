// The methods text, from what was really run. It follows the items of COBIDAS and of the Bayesian Analysis
// Reporting Guidelines that concern the statistical analysis.
import { counted, fixed, listed, percent } from '../../../contract/common/wording';
import { fitReports, type Convergence } from '../../../contract/run/run';
import { analysisOf, questionOf, wordsOf } from '../../analysis/resolve';
import { adjustedColumns } from '../../design/covariates';
import { unitOf } from '../../findings/cautions';
import { ruleChanged, shownClusters, type Findings, type RunFacts } from '../../findings/findings';
import { clusterConnectivity, methodConnectivity } from '../../space/connectivity';
import { hasSmoothness, largestSmoothness } from '../../study/smoothness';
import { conventions, type Publication } from '../publication';
import { scalesText, setTestsText, testText } from './confirmation';
import { modelText, span } from './model';

/** All that was regressed out of the images besides the intercept. */
export function adjustedFor({ design, study }: RunFacts): string[] {
  const { site, covariates } = adjustedColumns(design);
  return [
    ...covariates.map((name) =>
      design.curved?.includes(name)
        ? `${name} (a natural cubic spline with 4 knots)`
        : study.covariateColumns.includes(name)
          ? name
          : `${name} (categorical)`,
    ),
    ...questionOf(design).methods(study).removed,
    ...(site === null ? [] : [`the means of the ${site} groups`]),
    ...(design.adjustGlobal ? ["each subject's mean over the mask in either modality"] : []),
    ...(study.covariateImage ? [`the value there of a third image (${design.covariateImageName})`] : []),
  ];
}

function data(record: RunFacts): string {
  const { design, study, checks } = record;
  const words = wordsOf(record);
  const { subjectCount, voxelCount, voxelSize, dropped } = study;
  const adjusted = adjustedFor(record);
  const enough = design.minCoverage ? ` with data from at least ${percent(design.minCoverage)} of the subjects` : '';
  const mask =
    design.mask === null
      ? enough.trim() || 'that were finite and non-zero in every image'
      : `within a supplied mask${enough}`;
  const families = study.familyCount === undefined ? '' : ` in ${study.familyCount.toLocaleString('en-US')} families`;
  const cost = design.adjustGlobal
    ? ' Adjusting for those means makes each correlation relative to the whole mask, and can turn no correlation into a negative one.'
    : '';
  const sizes = study.surface
    ? `(${Math.round(study.surface.area).toLocaleString('en-US')} mm² of surface, with a median edge of ${fixed(voxelSize[0], 1)} mm)`
    : `of ${voxelSize.map((side) => Number(side.toFixed(2))).join(' × ')} mm`;
  const unadjusted = study.covariateImage?.unadjusted;
  const flat = unadjusted
    ? ` The third image did not vary at ${unadjusted.toLocaleString('en-US')} of them, where it was not adjusted for.`
    : '';
  const smoothness = hasSmoothness(study)
    ? ` The median correlation of neighbouring ${words.places} across subjects was at most ${fixed(largestSmoothness(study), 2)}.`
    : '';
  const handling = checks.map(({ methods }) => (methods ? ` ${methods}` : '')).join('');
  return `We related ${design.modalityNames[0]} to ${design.modalityNames[1]} across ${counted(subjectCount, 'subject')}${families}, at ${words.countPlaces(voxelCount)} ${sizes} ${mask} (${dropped.missing.toLocaleString('en-US')} were dropped for missing data and ${dropped.constant.toLocaleString('en-US')} for not varying).${handling} At each ${words.place}, ${listed(['an intercept', ...adjusted], Infinity)} ${adjusted.length > 0 ? 'were' : 'was'} regressed out of each modality, which was then scaled to unit variance.${flat}${cost}${smoothness}`;
}

function convergence(what: string, values: Convergence[]): string {
  const [rHats, sizes] = [values.flatMap(({ rHat }) => rHat ?? []), values.flatMap(({ bulkEss }) => bulkEss ?? [])];
  if (rHats.length === 0 || sizes.length === 0) return '';
  return ` For ${what}, rank-normalised split R-hat was ${span(rHats, 2)} and the bulk effective sample size ${span(sizes)}.`;
}

function sampling(findings: Findings): string {
  const { settings, resolved, diagnostics, software } = findings.record;
  const words = wordsOf(findings.record);
  const sampler = {
    slice: 'slice sampler',
    gibbs: 'exact Gibbs sampler',
    hybrid: `hybrid mini-batch sampler (${100 * settings.batchShare}% of ${words.places}, a full sweep every ${settings.fullSweepInterval} iterations)`,
  }[settings.sampler];
  const clusters = ruleChanged(findings.rule, settings)
    ? convergence(`the mean ${words.model}s of the clusters under the run's own thresholds`, diagnostics.clusters)
    : convergence(
        `the reported clusters' mean ${words.model}s`,
        shownClusters(findings).flatMap(({ id }) => diagnostics.clusters.at(id - 1) ?? []),
      );
  const blocks =
    convergence(
      'the log-likelihood',
      fitReports(diagnostics.blocks).map(({ logLikelihood }) => logLikelihood),
    ) +
    convergence(
      'the threshold',
      fitReports(diagnostics.blocks).map(({ threshold }) => threshold),
    );
  const poor =
    diagnostics.verdict === 'poor' ? " These values fell short of the software's criteria for convergence." : '';
  const longest = `${counted(resolved.iterations ?? settings.iterations ?? 0, 'iteration')}, of which ${resolved.burnIn} were warm-up`;
  const length =
    settings.iterations === null
      ? `in each block until it had settled or reached a limit (at most ${longest})`
      : `for ${longest}`;
  return `We ran ${counted(settings.chains, 'chain')} of the ${sampler} ${length}, from a data-driven start with seed ${settings.seed}, in ${software.name} ${software.version}. Convergence was assessed after Vehtari et al. (2021).${clusters}${blocks}${poor}`;
}

function inference(findings: Findings): string {
  const { record, rule, mask } = findings;
  const { settings } = record;
  const thin =
    methodConnectivity(mask, settings) === 26 &&
    "Since the mask was thin, the test's sets were joined across edges and corners as well as faces.";
  const changed =
    ruleChanged(rule, settings) &&
    `These cluster thresholds were chosen after the fit, which had used a PIP of ${settings.pipThreshold}, ${listed([wordsOf(record).countPlaces(settings.minCluster), ...(mask.grid ? [`${clusterConnectivity(mask, settings)}-connectivity`] : [])])}.`;
  return [conventions(findings), thin, testText(record), setTestsText(findings), changed].filter(Boolean).join(' ');
}

function reporting({ record, rule, clusters, parcels }: Findings): string {
  const { one, many } = unitOf(record);
  const { question, words } = analysisOf(record);
  const { refitted, reported } = question.methods(record.study);
  const sets = parcels.length > 0 ? 'each cluster and each atlas region' : 'each cluster';
  const intervals = [...clusters, ...parcels].some(({ evidence }) => evidence)
    ? ` Its 95% interval is from a jackknife over ${many}, with ${refitted}, on Fisher's scale with a correction for bias and Student's t with Satterthwaite's degrees of freedom. A cluster's interval does not allow for its selection. Influence is the change in that mean without one ${one}, or two.`
    : '';
  return `Peaks are local maxima of the ${words.sample}, at least ${rule.peakDistance} mm apart within a cluster. For ${sets} we give the mean of the sample correlations at its ${words.places}${reported}.${intervals}`;
}

export function methodsOf(findings: Findings): string[] {
  const { record } = findings;
  const paragraphs = [
    data(record),
    questionOf(record.design).methods(record.study).paragraph,
    scalesText(record),
    modelText(record),
    sampling(findings),
    inference(findings),
  ];
  return [...paragraphs.filter((paragraph) => paragraph !== null), reporting(findings)];
}

export function leftToTheAuthor({ robustness }: Publication): string {
  return `COBIDAS (Nichols et al. 2017) and the Bayesian Analysis Reporting Guidelines (Kruschke 2021) also ask for what the software cannot know or has not done: recruitment and exclusions, acquisition, preprocessing and registration, how each map was derived, whether the analysis was planned in advance, ${robustness ? 'and posterior predictive checks' : 'posterior predictive checks, and how the findings change under other priors'}.`;
}
