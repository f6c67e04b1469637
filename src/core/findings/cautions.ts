// Reasons to doubt a finding that its p does not show.
import { fixed, listed } from '../../contract/common/wording';
import type { LeftOut } from '../../contract/run/findings';
import { analysisOf } from '../analysis/resolve';
import { directionOf, type Cluster } from './clusters';
import { shownClusters, type Findings, type FoundCluster, type RunFacts } from './findings';
import { intervalSign } from './parcels';

/** One or two carry a correlation if it loses more than half without them, and at least this much. */
const LEAST_LOSS = 0.1;

/** What is resampled and left out. */
export function unitOf({ design }: RunFacts): { one: string; many: string } {
  return design.family === undefined ? { one: 'subject', many: 'subjects' } : { one: 'family', many: 'families' };
}

/** The one or two subjects, or families, who carry the cluster's correlation. */
export function carriersOf({ evidence, sampleCorrelation }: FoundCluster): (LeftOut & { count: number }) | null {
  const strength = Math.abs(sampleCorrelation);
  const carries = ({ correlation }: LeftOut): boolean =>
    strength - Math.sign(sampleCorrelation) * correlation > Math.max(strength / 2, LEAST_LOSS);
  return evidence?.influence?.weakest.map((left, index) => ({ ...left, count: index + 1 })).find(carries) ?? null;
}

export function opposesSample({ sign, sampleCorrelation }: Cluster): boolean {
  return sampleCorrelation * directionOf(sign) < 0;
}

/**
 * Whether the cluster may be called a plain correlation: the test confirms it at the whole scale, or else the interval
 * of its sample correlation lies on its side of zero.
 */
export function isPlain({ sign, scale, finerOnly, evidence }: FoundCluster): boolean {
  return scale === null || finerOnly === false || intervalSign(evidence?.interval) === sign;
}

export function naming(clusters: Cluster[]): string {
  return `${clusters.length > 1 ? 'clusters' : 'cluster'} ${listed(clusters.map(({ id }) => String(id)))}`;
}

/** Of these clusters, by default the shown ones. They name no one. */
export function clusterCautions(findings: Findings, clusters: FoundCluster[] = shownClusters(findings)): string[] {
  const { one, many } = unitOf(findings.record);
  const { question, words } = analysisOf(findings.record);
  const { sample, effect } = words;
  const carried = clusters.filter(carriersOf);
  const carriers = carried.length === 1 && carriersOf(carried[0]);
  const opposed = clusters.filter(opposesSample);
  const negative =
    findings.record.design.adjustGlobal && question.fallsWithGlobalMean
      ? clusters.filter(({ sign }) => sign === 'negative')
      : [];
  return [
    carriers &&
      `${carriers.count === 1 ? `One ${one} carries` : `Two ${many} carry`} ${naming(carried)}: without them its ${sample} goes from ${fixed(carried[0].sampleCorrelation, 2)} to ${fixed(carriers.correlation, 2)}.`,
    carried.length > 1 &&
      `One or two ${many} carry each of ${naming(carried)}: without them less than half of the ${sample} is left.`,
    opposed.length > 0 &&
      `In ${naming(opposed)} the plain sample ${effect} has the other sign. The finding holds only once subjects are weighted or broad patterns are taken away, so do not report it as a plain ${effect}.`,
    negative.length > 0 &&
      `Adjusting for each subject's mean over the mask can turn no correlation into a negative one, which may explain ${naming(negative)}.`,
  ].filter((caution) => typeof caution === 'string');
}
