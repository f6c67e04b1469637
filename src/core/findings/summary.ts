// The plain summary on top of Results, the report and the terminal, written from the numbers.
import { SCALES } from '../../contract/scales';
import {
  counted,
  describeInterval,
  describeP,
  describePoint,
  fixed,
  listed,
  percent,
  inPlaceWords,
} from '../../contract/wording';
import { normalQuantile } from '../numeric/special';
import { UNLABELLED } from '../space/atlas';
import { clusterCautions, unitOf } from './cautions';
import { isWidespread } from './cluster-names';
import type { Cluster, Sign } from './clusters';
import { shownClusters, shownKind, sortedPeaks, type Findings, type FoundCluster, type FoundParcel } from './findings';
import { describeGroups } from './group-estimates';
import { intervalSign } from './parcels';
import { inRegion, theRegion } from './region-titles';
import { termsOf } from './terms';

export interface Summary {
  headline: string;
  /** Short paragraphs, each under a word or two that says what it answers. */
  points: { topic: string; text: string }[];
  cautions: string[];
}

/** What the summary calls the controls that it points to. A report may be read by a user of either kind. */
const CONTROLS = {
  window: { adjustGlobal: 'under Covariates on the Data screen', floor: '"At least r"' },
  terminal: { adjustGlobal: '--adjust-global', floor: '--min-correlation in "tcgp export"' },
  either: { adjustGlobal: 'under Covariates, or --adjust-global', floor: '"At least r" (--min-correlation)' },
};
type Controls = (typeof CONTROLS)['window'];

const NAMED_REGIONS = 3;
/** A parcel's mean speaks for a finding only if this share of it lies in the shown clusters. */
const LEAST_PARCEL_SHARE = 0.5;
const POWER = 0.8;

function headline({ clusters, permutations, record }: Findings): string {
  const { groups, direction } = termsOf(record);
  if (clusters.length === 0)
    return groups ? `No difference between ${listed(groups)} was found.` : 'No cluster of correlation was found.';
  if (permutations === 0) return `The model selected ${counted(clusters.length, 'cluster')}. Confirmation was skipped.`;
  const confirmed = clusters.filter((cluster) => cluster.confirmed);
  const others = clusters.length - confirmed.length;
  if (confirmed.length === 0) return `No cluster was confirmed. The model selected ${others}, which may be chance.`;
  const bySign = (['positive', 'negative'] as const).flatMap((sign) => {
    const count = confirmed.filter((cluster) => cluster.sign === sign).length;
    return count > 0 ? [`${count} ${direction[sign]}`] : [];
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

function whereabouts({ regions, peak }: FoundCluster, share: number): string {
  const labelled = regions.filter(({ region }) => region !== UNLABELLED);
  if (isWidespread(regions, share))
    return labelled.length > 0 ? `spread over ${counted(labelled.length, 'atlas region')}` : 'and widespread';
  if (regions.length === 0) return `around ${describePoint(peak)} mm`;
  if (regions[0].share > 0.5) return `mostly ${inRegion(regions[0].region)}`;
  return listed(regions.slice(0, NAMED_REGIONS).map((part) => `${percent(part.share)} ${inRegion(part.region)}`));
}

function found(findings: Findings, shown: FoundCluster[]): string {
  const [largest] = shown;
  const { sign, voxels, scale } = largest;
  const [first, second] = findings.record.design.modalityNames;
  const terms = termsOf(findings.record);
  const several = shown.length > 1;
  return sentences(
    `The correlation of ${first} and ${second} ${terms.groups ? `differs between ${listed(terms.groups)}` : 'shows'} in ${several ? `${shown.length} clusters, which cover` : 'one cluster, which covers'} ${percent(shareOfMask(findings, shown))} of the mask.`,
    `${several ? 'The largest' : 'It'} is ${terms.direction[sign]}, with ${counted(voxels, 'voxel')}, ${whereabouts(largest, shareOfMask(findings, [largest]))}.`,
    terms.groups && `There, ${describeGroups(largest, terms.groups)}.`,
    scale && `It was found in the ${SCALES[scale].label.toLowerCase()}: ${terms.scaleMeaning(scale)}.`,
  );
}

function strongest(findings: Findings, shown: FoundCluster[]): string {
  const { groups, effect, sample, subtraction } = termsOf(findings.record);
  const [peak] = sortedPeaks(shown);
  const place = peak.region === peak.nearestRegion ? inRegion(peak.region) : `near ${theRegion(peak.nearestRegion)}`;
  const isShown = new Set(shown.map(({ id }) => id));
  const takesPart = ({ members }: FoundParcel): boolean =>
    members.length >= findings.rule.minCluster &&
    members.filter((member) => isShown.has(findings.ids[member])).length >= LEAST_PARCEL_SHARE * members.length;
  const parcels = findings.parcels
    .filter(takesPart)
    .sort((one, other) => Math.abs(other.sampleCorrelation) - Math.abs(one.sampleCorrelation));
  const named = parcels.slice(0, NAMED_REGIONS).map(({ region, sampleCorrelation, evidence }, index) => {
    const interval = evidence ? `, ${index === 0 ? '95% interval ' : ''}${describeInterval(evidence.interval)}` : '';
    return `${inRegion(region)} (${groups ? '' : 'r = '}${fixed(sampleCorrelation, 2)}${interval})`;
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
  const { groups, sample } = termsOf(findings.record);
  const subject = shown.length > 1 ? 'The largest cluster' : 'The cluster';
  const intervals = findings.parcels.flatMap((parcel) => parcel.evidence?.interval ?? []);
  const clear = intervals.filter(intervalSign).length;
  return sentences(
    `${subject} ${pFwe === null ? 'was not tested, so it may be chance. It has' : `has a corrected p ${describeP(pFwe).replace(/^(?=\d)/, 'of ')} and`} a ${sample} of ${fixed(sampleCorrelation, 2)}.`,
    evidence &&
      `Resampling ${many} gives a 95% interval of ${describeInterval(evidence.interval)}, which is optimistic, since the cluster was chosen from the same data.`,
    evidence?.influence &&
      `Without the most influential ${one}, ${groups ? 'the difference' : 'r'} is ${fixed(evidence.influence.furthest.correlation, 2)}.`,
    intervals.length > 1 &&
      `The intervals of ${clear} of the ${intervals.length} atlas regions exclude zero; by chance, 1 in 20 would.`,
  );
}

function next(findings: Findings, shown: FoundCluster[], controls: Controls): string {
  const confirmedShare = (sign: Sign): number =>
    shareOfMask(
      findings,
      shown.filter((cluster) => cluster.confirmed && cluster.sign === sign),
    );
  const isGlobal =
    !findings.record.design.adjustGlobal && Math.max(confirmedShare('positive'), confirmedShare('negative')) > 0.5;
  return sentences(
    isGlobal &&
      `One number per subject, such as arousal, motion or tracer dose, can make most of the mask correlate${findings.record.design.compareGroups ? ' more in one group' : ''}. To see what is left, run again adjusting for each subject's mean over the mask (${controls.adjustGlobal}); that can turn no correlation into a negative one.`,
    findings.permutations === 0 && 'Run again with the confirming test before you report a cluster.',
    shareOfMask(findings, shown) > 0.25
      ? `Raise ${controls.floor} to narrow the map to its strongest parts.`
      : `Look at each ${shownKind(findings)} cluster's scatter of subjects, and at whether it survives other priors.`,
  );
}

/** The correlation that one two-sided test at this level detects with the usual power, by Fisher's z. */
export function detectableCorrelation(independentCount: number, covariateCount: number, level: number): number {
  const z = normalQuantile(1 - level / 2) + normalQuantile(POWER);
  return Math.tanh(z / Math.sqrt(Math.max(1, independentCount - covariateCount - 3)));
}

/** The same for one group's correlation where the other has none, by the difference of their Fisher's z. */
export function detectableDifference(sizes: number[], covariateCount: number, level: number): number {
  const total = sizes[0] + sizes[1];
  const [first, second] = sizes.map((size) => 1 / Math.max(1, size * (1 - covariateCount / total) - 3));
  return Math.tanh((normalQuantile(1 - level / 2) + normalQuantile(POWER)) * Math.sqrt(first + second));
}

function nothingFound({ record, rule }: Findings, controls: Controls): Summary['points'] {
  const { subjectCount, familyCount = subjectCount, covariateColumns, voxelCount } = record.study;
  const { armSizes } = record.study;
  const independent = armSizes?.map((size) => (size * familyCount) / subjectCount);
  // One of a comparison's columns is the groups' own.
  const least = (level: number): string =>
    fixed(
      independent
        ? detectableDifference(independent, covariateColumns.length - 1, level)
        : detectableCorrelation(familyCount, covariateColumns.length, level),
      2,
    );
  const lead = armSizes
    ? `the groups are alike. With ${armSizes.join(' and ')} subjects, a correlation of ${least(0.05)} in one group against none in the other`
    : `the modalities are unrelated. With ${familyCount.toLocaleString('en-US')} ${unitOf(record).many}, a correlation of ${least(0.05)}`;
  const power = `That does not show that ${lead} at a place named in advance would be detected 4 times in 5. A search of the whole mask needs about ${least(0.01)} over a sizeable region, and up to ${least(0.05 / voxelCount)} in a lone voxel.`;
  return [
    { topic: 'How sure', text: power },
    {
      topic: 'Next',
      text: sentences(
        Boolean(rule.minCorrelation) && `Lower ${controls.floor} to see weaker clusters.`,
        record.study.surface
          ? 'Look at the map of the sample correlation for what a larger study might confirm.'
          : 'Simulate a study like this one to learn what it could find in a region of a given size.',
      ),
    },
  ];
}

/** What an effect floor does and does not say. */
export function floorNote({ rule: { minCorrelation }, permutations, record }: Findings): string | null {
  if (!minCorrelation) return null;
  const { model, effect } = termsOf(record);
  return sentences(
    `Only voxels whose ${model} is probably at least ${minCorrelation} in strength are shown.`,
    permutations > 0 && `The test vouches for some ${effect}, at the scale that it names, not for one that strong.`,
  );
}

export function summaryOf(findings: Findings, reader: keyof typeof CONTROLS = 'either'): Summary {
  const controls = CONTROLS[reader];
  const shown = shownClusters(findings);
  const floor = floorNote(findings);
  const points =
    shown.length === 0
      ? nothingFound(findings, controls)
      : [
          { topic: 'Found', text: found(findings, shown) },
          { topic: 'Strongest', text: strongest(findings, shown) },
          { topic: 'How sure', text: sureness(findings, shown) },
          { topic: 'Next', text: next(findings, shown, controls) },
        ];
  return {
    headline: headline(findings),
    points: (floor ? [{ topic: 'Floor', text: floor }, ...points] : points).map(({ topic, text }) => ({
      topic,
      text: inPlaceWords(text, findings.record),
    })),
    cautions: clusterCautions(findings),
  };
}
