// The plain summary on top of Results, the report and the terminal, written from the numbers.
import { SCALES } from '../../contract/scales';
import { counted, describeInterval, describeP, describePoint, fixed, listed, percent } from '../../contract/wording';
import { normalQuantile } from '../numeric/special';
import { clusterCautions, unitOf } from './cautions';
import type { Cluster } from './clusters';
import { shownClusters, shownKind, sortedPeaks, type Findings, type FoundCluster, type FoundParcel } from './findings';
import { intervalSign } from './parcels';
import { inRegion } from './region-titles';

export interface Summary {
  headline: string;
  /** Short paragraphs, each under a word or two that says what it answers. */
  points: { topic: string; text: string }[];
  cautions: string[];
}

const NAMED_PARCELS = 3;
/** A parcel takes part in a finding if this share of it lies in the shown clusters. */
const LEAST_PARCEL_SHARE = 0.1;
const POWER = 0.8;

export function headline(clusters: Cluster[], permutations: number): string {
  if (clusters.length === 0) return 'No cluster of correlation was found.';
  if (permutations === 0) return `The model selected ${counted(clusters.length, 'cluster')}. Confirmation was skipped.`;
  const confirmed = clusters.filter((cluster) => cluster.confirmed);
  const others = clusters.length - confirmed.length;
  if (confirmed.length === 0) return `No cluster was confirmed. The model selected ${others}, which may be chance.`;
  const bySign = (['positive', 'negative'] as const).flatMap((sign) => {
    const count = confirmed.filter((cluster) => cluster.sign === sign).length;
    return count > 0 ? [`${count} ${sign}`] : [];
  });
  const rest = others > 0 ? ` ${others} more ${others > 1 ? 'were' : 'was'} selected but not confirmed.` : '';
  return `${counted(confirmed.length, 'cluster')} confirmed: ${listed(bySign)}.${rest}`;
}

function sentences(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

function shareOfMask({ mask }: Findings, clusters: Cluster[]): number {
  return clusters.reduce((total, { voxels }) => total + voxels, 0) / mask.voxels.length;
}

function found(findings: Findings, shown: FoundCluster[]): string {
  const [{ name, regions, sign, voxels, scale, peak }] = shown;
  const subject = shown.length > 1 ? 'The largest' : 'It';
  const [first, second] = findings.record.design.modalityNames;
  const region = regions.find(({ share }) => share > 0.5)?.region;
  const size = `${sign}, with ${counted(voxels, 'voxel')}`;
  const place =
    region !== undefined
      ? `${size}, mostly ${inRegion(region)}.`
      : name
        ? `${size}. ${name}.`
        : `${size} around ${describePoint(peak)} mm.`;
  return sentences(
    `${first} and ${second} correlate in ${shown.length > 1 ? `${shown.length} clusters, which cover` : 'one cluster, which covers'} ${percent(shareOfMask(findings, shown))} of the mask.`,
    `${subject} is ${place}`,
    scale && `It was found in the ${SCALES[scale].label.toLowerCase()}: ${SCALES[scale].meaning}.`,
  );
}

function strongest(findings: Findings, shown: FoundCluster[]): string {
  const [peak] = sortedPeaks(shown);
  const isShown = new Set(shown.map(({ id }) => id));
  const takesPart = ({ members }: FoundParcel): boolean =>
    members.length >= findings.rule.minCluster &&
    members.filter((place) => isShown.has(findings.ids[place])).length >= LEAST_PARCEL_SHARE * members.length;
  const parcels = findings.parcels
    .filter(takesPart)
    .sort((one, other) => Math.abs(other.sampleCorrelation) - Math.abs(one.sampleCorrelation));
  const named = parcels.slice(0, NAMED_PARCELS).map(({ region, sampleCorrelation, evidence }, index) => {
    const interval = evidence ? `, ${index === 0 ? '95% interval ' : ''}${describeInterval(evidence.interval)}` : '';
    return `${inRegion(region)} (r = ${fixed(sampleCorrelation, 2)}${interval})`;
  });
  return sentences(
    named.length > 0 && `Over whole atlas regions, the correlation is strongest ${listed(named)}.`,
    parcels.length > NAMED_PARCELS && `Which of the ${parcels.length} regions comes first is partly luck.`,
    `The highest peak is at ${describePoint(peak.point)} mm${peak.region && `, ${inRegion(peak.region)}`}.`,
  );
}

function sureness(findings: Findings, shown: FoundCluster[]): string {
  const [{ pFwe, sampleCorrelation, evidence }] = shown;
  const { one, many } = unitOf(findings.record);
  const subject = shown.length > 1 ? 'The largest cluster' : 'The cluster';
  const intervals = findings.parcels.flatMap((parcel) => parcel.evidence?.interval ?? []);
  const clear = intervals.filter(intervalSign).length;
  return sentences(
    `${subject} ${pFwe === null ? 'was not tested, so it may be chance. It has' : `has a corrected p of ${describeP(pFwe)} and`} a sample r of ${fixed(sampleCorrelation, 2)}.`,
    evidence &&
      `Resampling ${many} gives a 95% interval of ${describeInterval(evidence.interval)}, which is optimistic, since the cluster was chosen from the same data.`,
    evidence?.influence &&
      `Without the most influential ${one}, r is ${fixed(evidence.influence.furthest.correlation, 2)}.`,
    intervals.length > 1 &&
      `The intervals of ${clear} of the ${intervals.length} atlas regions exclude zero; by chance, 1 in 20 would.`,
  );
}

function next(findings: Findings, shown: FoundCluster[]): string {
  const confirmedShare = (sign: number): number =>
    findings.confirmed.filter((other) => other === sign).length / findings.confirmed.length;
  const isGlobal = !findings.record.design.adjustGlobal && Math.max(confirmedShare(1), confirmedShare(-1)) > 0.5;
  return sentences(
    isGlobal &&
      "One number per subject, such as arousal, motion or tracer dose, can make most of the mask correlate. To see what is left, run again adjusting for each subject's mean over the mask (--adjust-global); that can turn no correlation into a negative one.",
    findings.permutations === 0 && 'Run again with the confirming test before you report a cluster.',
    shareOfMask(findings, shown) > 0.25
      ? 'Raise "at least r" (--min-correlation) to narrow the map to its strongest parts.'
      : `Look at each ${shownKind(findings)} cluster's scatter of subjects, and at whether it survives other priors.`,
  );
}

/** The correlation that one two-sided test at this level detects with the usual power, by Fisher's z. */
export function detectableCorrelation(independentCount: number, covariateCount: number, level: number): number {
  const z = normalQuantile(1 - level / 2) + normalQuantile(POWER);
  return Math.tanh(z / Math.sqrt(Math.max(1, independentCount - covariateCount - 3)));
}

function nothingFound({ record, rule }: Findings): Summary['points'] {
  const { subjectCount, familyCount = subjectCount, covariateColumns, voxelCount } = record.study;
  const least = (level: number): string => fixed(detectableCorrelation(familyCount, covariateColumns.length, level), 2);
  const power = `That does not show that the modalities are unrelated. With ${familyCount.toLocaleString('en-US')} ${unitOf(record).many}, a correlation of ${least(0.05)} at a place named in advance would be detected 4 times in 5. A search of the whole mask needs about ${least(0.01)} over a sizeable region, and up to ${least(0.05 / voxelCount)} in a lone voxel.`;
  return [
    { topic: 'How sure', text: power },
    {
      topic: 'Next',
      text: sentences(
        Boolean(rule.minCorrelation) && 'Lower "at least r" (--min-correlation) to see weaker clusters.',
        'Simulate a study like this one to learn what it could find in a region of a given size.',
      ),
    },
  ];
}

/** What an effect floor does and does not say. */
export function floorNote({ rule: { minCorrelation }, permutations }: Findings): string | null {
  if (!minCorrelation) return null;
  return sentences(
    `Only voxels whose model correlation is probably at least ${minCorrelation} in strength are shown.`,
    permutations > 0 && 'The test vouches for some correlation, at the scale that it names, not for one that strong.',
  );
}

export function summaryOf(findings: Findings): Summary {
  const shown = shownClusters(findings);
  const floor = floorNote(findings);
  const points =
    shown.length === 0
      ? nothingFound(findings)
      : [
          { topic: 'Found', text: found(findings, shown) },
          { topic: 'Strongest', text: strongest(findings, shown) },
          { topic: 'How sure', text: sureness(findings, shown) },
          { topic: 'Next', text: next(findings, shown) },
        ];
  return {
    headline: headline(findings.clusters, findings.permutations),
    points: floor ? [{ topic: 'Floor', text: floor }, ...points] : points,
    cautions: clusterCautions(findings),
  };
}
