// The plain summary on top of Results, the report and the terminal, written from the numbers.
import { SCALES } from '../../contract/analysis/scales';
import {
  capitalised,
  counted,
  describeInterval,
  describeP,
  fixed,
  listed,
  percent,
  sentences,
} from '../../contract/common/wording';
import { refusalOf } from '../analysis/capabilities';
import { analysisOf, circumstancesOf, wordsOf } from '../analysis/resolve';
import { UNLABELLED } from '../space/atlas/atlas';
import { clusterCautions, isPlain, naming, unitOf } from './cautions';
import { isWidespread } from './cluster-names';
import type { Cluster, Sign } from './clusters';
import { CONTROLS, type Controls } from './controls';
import { detectableText } from './detectable';
import { shownClusters, shownKind, sortedPeaks, type Findings, type FoundCluster, type FoundParcel } from './findings';
import { describeChange, describeGroups } from './group-estimates';
import { hiddenSelectionText, hiddenSetsText } from './hidden-findings';
import { broadHeadline, overallText, pEquals, regionsText } from './overall';
import { intervalSign } from './parcels';
import { inRegion, theRegion } from './region-titles';
import { hiddenSets } from './test-sets';

export interface Summary {
  headline: string;
  /** As much of the headline as a reader needs beside the table. */
  verdict: string;
  /** Short paragraphs, each under a word or two that says what it answers. */
  points: { topic: string; text: string }[];
  cautions: string[];
  /** Whether so much of the mask correlates that the next question is where it does so most. */
  offersRelative: boolean;
}

const NAMED_REGIONS = 3;
/** A parcel's mean speaks for a finding only if this share of it lies in the shown clusters. */
const LEAST_PARCEL_SHARE = 0.5;

function noClusterHeadline(findings: Findings, controls: Controls): string {
  const { effect, nothingFound } = wordsOf(findings.record);
  const [{ clusters }, hidden] = [findings, hiddenSets(findings)];
  if (hidden.length > 0)
    return `The test confirms a ${effect} in ${counted(hidden.length, 'area')}, but no cluster is drawn there.`;
  const broad = broadHeadline(findings);
  if (broad) return broad;
  if (clusters.length > 0)
    return `No cluster was confirmed. The model selected ${clusters.length}, which may be chance.`;
  if (hiddenSelectionText(findings, controls)) return 'No cluster passes the thresholds. Confirmation was skipped.';
  return nothingFound;
}

/** The most important part first. */
function headlineParts(findings: Findings, shown: FoundCluster[]): string[] {
  const { direction } = wordsOf(findings.record);
  if (findings.permutations === 0)
    return [`The model selected ${counted(shown.length, 'cluster')}. Confirmation was skipped.`];
  const bySign = (['positive', 'negative'] as const).flatMap((sign) => {
    const count = shown.filter((cluster) => cluster.sign === sign).length;
    return count > 0 ? [`${count} ${direction[sign]}`] : [];
  });
  const [others, hidden] = [findings.clusters.length - shown.length, hiddenSets(findings).length];
  return [
    offersRelative(findings) && `The modalities correlate in most of the mask (${percent(largestShare(findings))}).`,
    `${counted(shown.length, 'cluster')} confirmed: ${listed(bySign)}.`,
    hidden > 0 && `The test also confirms ${counted(hidden, 'area')} outside the clusters.`,
    others > 0 && `${others} more ${others > 1 ? 'were' : 'was'} selected but not confirmed.`,
  ].filter((part) => part !== false);
}

function shareOfMask({ mask }: Findings, clusters: Cluster[]): number {
  return clusters.reduce((total, { voxels }) => total + voxels, 0) / mask.voxels.length;
}

/** Of the mask, in the confirmed clusters of one sign. */
function largestShare(findings: Findings): number {
  const ofSign = (sign: Sign): Cluster[] =>
    findings.clusters.filter((cluster) => cluster.confirmed && cluster.sign === sign);
  return Math.max(shareOfMask(findings, ofSign('positive')), shareOfMask(findings, ofSign('negative')));
}

function offersRelative(findings: Findings): boolean {
  return analysisOf(findings.record).question.compared.length === 0 && largestShare(findings) > 0.5;
}

function whereabouts(findings: Findings, cluster: FoundCluster): string {
  const { regions, peak } = cluster;
  const labelled = regions.filter(({ region }) => region !== UNLABELLED);
  if (isWidespread(regions, shareOfMask(findings, [cluster])))
    return labelled.length > 0 ? `spread over ${counted(labelled.length, 'atlas region')}` : 'and widespread';
  if (regions.length === 0) return `around ${wordsOf(findings.record).describePoint(peak)} mm`;
  if (regions[0].share > 0.5) return `mostly ${inRegion(regions[0].region)}`;
  return listed(regions.slice(0, NAMED_REGIONS).map((part) => `${percent(part.share)} ${inRegion(part.region)}`));
}

function found(findings: Findings, shown: FoundCluster[]): string {
  const [largest] = shown;
  const { sign, voxels, scale } = largest;
  const [first, second] = findings.record.design.modalityNames;
  const { question, words } = analysisOf(findings.record);
  const several = shown.length > 1;
  return sentences(
    `The correlation of ${first} and ${second} ${words.shows} in ${several ? `${shown.length} clusters, which cover` : 'one cluster, which covers'} ${percent(shareOfMask(findings, shown))} of the mask.`,
    `${several ? 'The largest' : 'It'} is ${words.direction[sign]}, with ${words.countPlaces(voxels)}, ${whereabouts(findings, largest)}.`,
    question.compared.length > 0 &&
      `Its correlation ${describeChange(largest, words)}: ${describeGroups(largest, question.compared)}.`,
    scale && `It was found in the ${SCALES[scale].label.toLowerCase()}: ${words.scaleMeanings[scale]}.`,
  );
}

/** Of clusters that only a finer scale supports, and whose plain interval does not exclude zero. */
function inDetailOnly(findings: Findings, clusters: FoundCluster[]): string {
  const [largest] = clusters;
  const { sign, voxels, scale, sampleCorrelation, pFwe, evidence } = largest;
  const words = wordsOf(findings.record);
  const several = clusters.length > 1;
  return sentences(
    `${capitalised(naming(clusters))} ${several ? 'are' : 'is'} confirmed only at a finer scale, so do not report ${several ? 'them' : 'it'} as a plain ${words.effect}.`,
    `${several ? 'The largest' : 'It'} is ${words.direction[sign]}, with ${words.countPlaces(voxels)}, ${whereabouts(findings, largest)}.`,
    scale && `There, ${words.scaleMeanings[scale]} (corrected ${pEquals(pFwe)}).`,
    `Its ${words.sample} is ${fixed(sampleCorrelation, 2)}${evidence ? `, with a 95% confidence interval of ${describeInterval(evidence.interval)}` : ''}.`,
  );
}

function strongest(findings: Findings, shown: FoundCluster[]): string {
  const { symbol, effect, sample, subtraction, describePoint } = wordsOf(findings.record);
  const [peak] = sortedPeaks(shown);
  const place = peak.region === peak.nearestRegion ? inRegion(peak.region) : `near ${theRegion(peak.nearestRegion)}`;
  const isShown = new Set(shown.map(({ id }) => id));
  const takesPart = ({ members }: FoundParcel): boolean =>
    members.length >= findings.rule.minCluster &&
    members.filter((member) => isShown.has(findings.ids[member])).length >= LEAST_PARCEL_SHARE * members.length;
  const parcels = findings.parcels
    .filter((parcel) => !parcel.test && takesPart(parcel))
    .sort((one, other) => Math.abs(other.sampleCorrelation) - Math.abs(one.sampleCorrelation));
  const named = parcels.slice(0, NAMED_REGIONS).map(({ region, sampleCorrelation, evidence }, index) => {
    const interval = evidence ? `, ${index === 0 ? '95% CI ' : ''}${describeInterval(evidence.interval)}` : '';
    return `${inRegion(region)} (${symbol} = ${fixed(sampleCorrelation, 2)}${interval})`;
  });
  return sentences(
    subtraction,
    named.length > 0 && `Over whole atlas regions, the ${effect} is strongest ${listed(named)}.`,
    parcels.length > NAMED_REGIONS && 'Which region comes first is partly luck.',
    `The highest peak is at ${describePoint(peak.point)} mm${peak.region && `, ${place}`}, with a ${sample} of ${fixed(peak.sampleCorrelation, 2)}.`,
  );
}

function sureness(findings: Findings, shown: FoundCluster[]): string {
  const [{ pFwe, sampleCorrelation, evidence }] = shown;
  const { one, many } = unitOf(findings.record);
  const { sample } = wordsOf(findings.record);
  const subject = shown.length > 1 ? 'The largest cluster' : 'The cluster';
  const intervals = findings.parcels.flatMap(({ evidence, test }) => (test ? [] : (evidence?.interval ?? [])));
  const clear = intervals.filter(intervalSign).length;
  return sentences(
    `${subject} ${pFwe === null ? 'was not tested, so it may be chance. It has' : `has a corrected p ${describeP(pFwe).replace(/^(?=\d)/, 'of ')} and`} a ${sample} of ${fixed(sampleCorrelation, 2)}.`,
    evidence &&
      `Resampling ${many} gives a 95% confidence interval of ${describeInterval(evidence.interval)}, which is optimistic, since the cluster was chosen from the same data.`,
    evidence?.influence &&
      `Without the most influential ${one}, the ${sample} is ${fixed(evidence.influence.furthest.correlation, 2)}.`,
    intervals.length > 1 &&
      `The intervals of ${clear} of the ${intervals.length} atlas regions exclude zero; by chance, 1 in 20 would.`,
  );
}

function next(findings: Findings, shown: FoundCluster[], controls: Controls): string {
  const isGlobal = !findings.record.design.adjustGlobal && largestShare(findings) > 0.5;
  return sentences(
    offersRelative(findings) &&
      `That leaves open where they correlate most: ask where r is above or below the mask's own level (${controls.askRelative}).`,
    isGlobal &&
      `One number per subject, such as arousal, motion or tracer dose, can make most of the mask ${wordsOf(findings.record).everywhere}. To see what is left, run again adjusting for each subject's mean over the mask (${controls.adjustGlobal}); that can turn no correlation into a negative one.`,
    findings.permutations === 0 && 'Run again with the confirming test before you report a cluster.',
    shareOfMask(findings, shown) > 0.25
      ? `Raise ${controls.floor} to narrow the map to its strongest parts.`
      : `Look at each ${shownKind(findings)} cluster's scatter of subjects, and at whether it survives other priors.`,
  );
}

function whenNothingIsFound(findings: Findings): Point[] {
  const { record } = findings;
  const further = refusalOf('simulateFromRun', circumstancesOf(record.design))
    ? 'Look at the map of the sample correlation for what a larger study might confirm.'
    : 'Simulate a study like this one to learn what it could find in a region of a given size.';
  return [
    ['How sure', detectableText(findings)],
    ['Next', further],
  ];
}

/** What an effect floor does and does not say. */
export function floorNote({ rule: { minCorrelation }, permutations, record }: Findings): string | null {
  if (!minCorrelation) return null;
  const { sample, effect, places } = wordsOf(record);
  return sentences(
    `Only ${places} whose ${sample} is at least ${minCorrelation} in strength are shown.`,
    permutations > 0 && `The test vouches for some ${effect}, at the scale that it names, not for one that strong.`,
  );
}

/** A point without a text is left out. */
type Point = [topic: string, text: string | null];

function pointsOn(findings: Findings, shown: FoundCluster[], controls: Controls): Point[] {
  const hidden: Point = ['Not drawn', hiddenSetsText(findings, controls) ?? hiddenSelectionText(findings, controls)];
  const regions: Point = ['Regions', regionsText(findings)];
  if (shown.length === 0) return hidden[1] ? [hidden, regions] : [regions, ...whenNothingIsFound(findings)];
  const plain = shown.filter(isPlain);
  const others = shown.filter((cluster) => !plain.includes(cluster));
  const ofPlain = (write: typeof found): string | null => (plain.length > 0 ? write(findings, plain) : null);
  return [
    ['Found', ofPlain(found)],
    ['Finer scale only', others.length > 0 ? inDetailOnly(findings, others) : null],
    hidden,
    regions,
    ['Strongest', ofPlain(strongest)],
    ['How sure', ofPlain(sureness)],
    ['Next', next(findings, shown, controls)],
  ];
}

export function summaryOf(findings: Findings, reader: keyof typeof CONTROLS = 'either'): Summary {
  const controls = CONTROLS[reader];
  const shown = shownClusters(findings);
  const points: Point[] = [
    ['Whole mask', overallText(findings)],
    ['Floor', floorNote(findings)],
    ...pointsOn(findings, shown, controls),
  ];
  const parts = shown.length > 0 ? headlineParts(findings, shown) : [noClusterHeadline(findings, controls)];
  return {
    headline: sentences(...parts),
    verdict: parts[0],
    points: points.flatMap(([topic, text]) => (text ? { topic, text } : [])),
    cautions: clusterCautions(findings),
    offersRelative: offersRelative(findings),
  };
}
