// The methods in one paragraph of about 250 words, from what was run. The full text is the supplement's.
import { counted, listed, sentences } from '../../../contract/common/wording';
import { analysisOf } from '../../analysis/resolve';
import { CLUSTER_FORMING_Z } from '../../confirmation/excursions';
import { unitOf } from '../../findings/cautions';
import { ruleChanged, type Findings, type RunFacts } from '../../findings/findings';
import { isAal } from '../../space/atlas/atlas';
import { regionsOfInterest, wholeRow } from '../finding-rows';
import { adjustedFor } from '../methods/methods';
import { short } from '../methods/model';

const LIKELIHOODS = {
  joint: 'its published joint likelihood',
  marginal: "the software's likelihood for smooth images",
  multiscale: "the software's likelihood for smooth images at three spatial scales",
};

/** "59 participants" */
export function sampleOf({ study: { subjectCount, familyCount } }: RunFacts): string {
  if (familyCount === undefined) return counted(subjectCount, 'participant');
  return `${counted(subjectCount, 'scan')} from ${familyCount.toLocaleString('en-US')} people or families`;
}

function data(record: RunFacts): string {
  const { design, study, software } = record;
  const { question, words } = analysisOf(record);
  const adjusted = adjustedFor(record);
  const size = study.surface ? '' : ` (${study.voxelSize.map(short).join(' × ')} mm)`;
  return sentences(
    `We related ${design.modalityNames.join(' to ')} across ${sampleOf(record)} at each of ${words.countPlaces(study.voxelCount)}${size}, using ${software.name} ${software.version}.`,
    `At each ${words.place}, both modalities were ${adjusted.length > 0 ? `adjusted for ${listed(adjusted, Infinity)}, and ` : ''}standardised.`,
    study.partialCoverage && `Each ${words.place} was analysed in those who had data there.`,
    question.methods(study).brief,
  );
}

function model({ record, rule }: Findings): string {
  const { settings, resolved, diagnostics } = record;
  const { words } = analysisOf(record);
  const iterations = counted(resolved.iterations ?? settings.iterations ?? 0, 'iteration');
  const floor = rule.minCorrelation ? ` and a ${words.sample} of at least ${rule.minCorrelation} in strength` : '';
  return sentences(
    `Regions were delineated with a thresholded correlation Gaussian process (Li, Li and Kang), a Bayesian model in which a smooth latent field makes the effect positive, negative or absent, using ${LIKELIHOODS[record.model]}.`,
    `The posterior was sampled by Markov chain Monte Carlo (${counted(settings.chains, 'chain')} of ${settings.iterations === null ? 'up to ' : ''}${iterations}). Convergence was assessed by split R-hat (Vehtari et al. 2021)${diagnostics.verdict === 'poor' ? ", and fell short of the software's criteria" : ''}.`,
    `Clusters were connected sets of at least ${words.countPlaces(rule.minCluster)} with a posterior inclusion probability above ${rule.pipThreshold}${floor}${ruleChanged(rule, settings) ? '; these thresholds were chosen after the fit' : ''}.`,
  );
}

function inference(findings: Findings): string {
  const { record, parcels, atlas, whole } = findings;
  const { test, words } = analysisOf(record);
  const named = regionsOfInterest(findings).length;
  const regions = named > 0 ? `${counted(named, 'region')} of interest` : counted(parcels.length, 'region');
  const source = isAal(atlas) ? 'AAL atlas (Tzourio-Mazoyer et al. 2002)' : `atlas ${atlas ?? ''}`;
  const tested = [
    ...(wholeRow(findings) ? ['the whole mask'] : []),
    ...(whole?.evidence && parcels.length > 0 ? [`${regions} of the ${source}`] : []),
  ];
  return sentences(
    test
      ? `A cluster was reported only if it overlapped a set of the same sign that passed a cluster-mass test (Bullmore et al. 1999; ${counted(test.draws, test.draw)}; cluster-forming |z| > ${CLUSTER_FORMING_Z}), with the family-wise error rate held at 5% over both signs${test.usesScales ? ', three spatial scales' : ''} and the whole mask.`
      : 'The clusters were not tested for significance.',
    test?.usesScales &&
      'For this test, subjects were weighted by the inverse of their noise level, and the finer scales were obtained by high-pass filtering.',
    `We report Pearson's r of the unfiltered images, averaged over ${words.places}, with 95% confidence intervals from a jackknife over ${unitOf(record).many}.`,
    test &&
      tested.length > 0 &&
      `Means over ${listed(tested)} were tested by flipping signs${parcels.length > 0 ? ', and corrected across regions by the maximum statistic' : ''}.`,
  );
}

export function shortMethods(findings: Findings): string {
  return sentences(
    data(findings.record),
    model(findings),
    inference(findings),
    'The supplementary methods give the details.',
  );
}
