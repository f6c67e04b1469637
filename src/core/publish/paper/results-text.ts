// The results paragraph, as a journal prints it: in the past tense, with no advice to the user.
import {
  capitalised,
  counted,
  describeInterval,
  fixed,
  listed,
  percent,
  sentences,
} from '../../../contract/common/wording';
import { analysisOf, wordsOf } from '../../analysis/resolve';
import { carriersOf, isPlain, naming, opposesSample, unitOf } from '../../findings/cautions';
import type { Sign } from '../../findings/clusters';
import { shownClusters, type Findings, type FoundCluster } from '../../findings/findings';
import { isSignificant, overallOf, pEquals, significantRegions } from '../../findings/overall';
import { intervalSign } from '../../findings/parcels';
import { inRegion, theRegion } from '../../findings/region-titles';
import { hiddenSets } from '../../findings/test-sets';
import { sum } from '../../numeric/arrays';
import { UNLABELLED } from '../../space/atlas/atlas';
import {
  clusterRow,
  regionRow,
  regionsOfInterest,
  spreadsWidely,
  wholeRow,
  withSide,
  type FindingRow,
} from '../finding-rows';
import { sampleOf } from './short-methods';

const SIGNS: Sign[] = ['positive', 'negative'];

/** The estimate, "r = 0.61 in patients and 0.12 in controls, a difference in r of 0.49", and then its interval and p. */
function statistics({ record }: Findings, row: FindingRow, isCorrected = true): string[] {
  const { question, words } = analysisOf(record);
  const own = question.compared
    .flatMap(({ where, isUniform }, at) =>
      isUniform ? [] : fixed(row.groupCorrelations?.[at] ?? 0, 2) + (where === 'here' ? '' : ` ${where}`),
    )
    .reverse();
  const value = fixed(row.sampleCorrelation, 2);
  return [
    own.length > 0 ? `r = ${listed(own)}, a ${words.sample} of ${value}` : `r = ${value}`,
    ...(row.evidence ? [`95% CI ${describeInterval(row.evidence.interval)}`] : []),
    ...(row.p === null ? [] : [`${isCorrected ? 'corrected ' : ''}${pEquals(row.p)}`]),
  ];
}

function stated([estimate, ...rest]: string[]): string {
  return rest.length > 0 ? `${estimate} (${rest.join(', ')})` : estimate;
}

function bracketed([estimate, ...rest]: string[]): string {
  return rest.length > 0 ? `(${estimate}; ${rest.join(', ')})` : `(${estimate})`;
}

/** Journals spell out small numbers. */
function inProse(count: number): string {
  return 'no one two three four five six seven eight nine'.split(' ').at(count) ?? String(count);
}

function wholeMask(findings: Findings): string | null {
  const [overall, row] = [overallOf(findings), wholeRow(findings)];
  if (!overall) return null;
  const { effect, pastDirection } = wordsOf(findings.record);
  if (!row) {
    const varied = isSignificant(overall.p) ? 'it varied significantly' : 'it did not vary significantly';
    return `Over the whole mask, the mean correlation was r = ${fixed(overall.estimate, 2)} (95% CI ${describeInterval(overall)})${overall.p === null ? '' : `, and ${varied} from place to place (${pEquals(overall.p)})`}.`;
  }
  if (row.p === null) return `The mean over the whole mask was ${stated(statistics(findings, row))}.`;
  const finding = isSignificant(row.p)
    ? `the correlation ${pastDirection[row.sampleCorrelation > 0 ? 'positive' : 'negative']}`
    : `there was no significant ${effect}`;
  return `Across the mask as a whole, ${finding} ${bracketed(statistics(findings, row, false))}.`;
}

/** "188 voxels, mainly in the left insula; peak at −38, 4, 2 mm" */
function whereabouts(findings: Findings, cluster: FoundCluster): string {
  const { regions, voxels, peak } = cluster;
  const { countPlaces, describePoint } = wordsOf(findings.record);
  const [main, next] = regions.map(({ region }) => inRegion(withSide(findings, region)));
  const where = (): string => {
    if (regions.length === 0) return '';
    if (spreadsWidely(findings, cluster))
      return ` in ${counted(regions.filter(({ region }) => region !== UNLABELLED).length, 'atlas region')}`;
    if (regions.length === 1) return ` ${main}`;
    return regions[0].share > 0.5 ? `, mainly ${main}` : `, partly ${main} and ${next}`;
  };
  return `${countPlaces(voxels)}${where()}; peak at ${describePoint(peak)} mm`;
}

function clusters(findings: Findings, shown: FoundCluster[], see: string): string {
  const words = wordsOf(findings.record);
  const bySign = SIGNS.map((sign) => shown.filter((cluster) => cluster.sign === sign)).filter(
    ({ length }) => length > 0,
  );
  const counts = bySign.map(({ 0: { sign }, length }, at) =>
    at === 0
      ? `${words.pastDirection[sign]} in ${inProse(length)} cluster${length > 1 ? 's' : ''}`
      : `${words.pastDirection[sign].replace(/^(was|lay) /, '')} in ${inProse(length)}`,
  );
  const share = percent(sum(shown.map(({ voxels }) => voxels)) / findings.mask.voxels.length).replace(
    '< ',
    'less than ',
  );
  const standing =
    findings.permutations > 0
      ? 'After family-wise error correction'
      : 'According to the model, with no test of significance';
  const largest = bySign.flatMap((own) => own.find(isPlain) ?? []).sort((one, other) => one.id - other.id);
  const described = largest.map((cluster) => {
    const name = shown.length === 1 ? 'this cluster' : `cluster ${cluster.id}`;
    return `In ${name} (${whereabouts(findings, cluster)}), the mean was ${stated(statistics(findings, clusterRow(findings, cluster)))}.`;
  });
  return sentences(
    `${standing}, the correlation ${listed(counts)}, covering ${share} of the mask (${see}).`,
    ...described,
  );
}

function reservations(findings: Findings, shown: FoundCluster[]): string {
  const { question, words } = analysisOf(findings.record);
  const about = (some: FoundCluster[], write: (names: string, were: string) => string): string | false =>
    some.length > 0 &&
    capitalised(
      write(
        some.length > 2 && some.length === shown.length ? 'all clusters' : naming(some),
        some.length > 1 ? 'were' : 'was',
      ),
    );
  const isPushedDown = findings.record.design.adjustGlobal && question.fallsWithGlobalMean;
  return sentences(
    about(
      shown.filter((cluster) => cluster.finerOnly === true || !isPlain(cluster)),
      (names, were) =>
        `${names} ${were} significant only after each subject's broad spatial patterns had been removed.`,
    ),
    about(
      shown.filter((cluster) => cluster.evidence && !isPlain(cluster) && !intervalSign(cluster.evidence.interval)),
      (names) => `in the unfiltered images, the ${words.effect} in ${names} was not distinguishable from zero.`,
    ),
    about(shown.filter(opposesSample), (names) => `in ${names}, the unfiltered ${words.sample} had the opposite sign.`),
    about(
      shown.filter(carriersOf),
      (names) => `in ${names}, more than half of the effect was due to one or two ${unitOf(findings.record).many}.`,
    ),
    about(
      shown.filter(({ sign }) => isPushedDown && sign === 'negative'),
      (names) =>
        `adjusting for the mean over the mask can induce negative correlations, which may account for ${names}.`,
    ),
    shown.length > 0 && 'Estimates within clusters are optimistic, because the same data selected the clusters.',
  );
}

function regions(findings: Findings): string | null {
  const tested = findings.parcels.filter(({ test }) => typeof test?.pFwe === 'number');
  if (tested.length === 0) return null;
  const { effect } = wordsOf(findings.record);
  const found = significantRegions(findings);
  const strongest = found.at(0) ?? tested[0];
  const name = theRegion(withSide(findings, strongest.region));
  const figures = bracketed(statistics(findings, regionRow(findings, strongest)));
  if (tested.length === 1)
    return `In ${name}, the ${effect} was ${found.length > 0 ? '' : 'not '}significant ${figures}.`;
  const all = `the ${tested.length} ${regionsOfInterest(findings).length > 0 ? 'regions of interest' : 'atlas regions'}`;
  if (found.length === 0) return `None of ${all} showed a significant ${effect} after correction.`;
  return `Of ${all}, ${inProse(found.length)} showed a significant ${effect} after correction${found.length > 1 ? ', the largest being in' : ':'} ${name} ${figures}.`;
}

/** `see` names the figure and the table of findings. */
export function resultsText(findings: Findings, see: string): string {
  const { record, permutations } = findings;
  const [shown, hidden] = [shownClusters(findings), hiddenSets(findings).length];
  const { effect } = wordsOf(record);
  const none =
    hidden > 0
      ? 'No cluster met the thresholds'
      : permutations > 0
        ? 'No cluster survived family-wise error correction'
        : 'The model selected no cluster';
  return sentences(
    `We analysed the correlation between ${record.design.modalityNames.join(' and ')} across ${sampleOf(record)} (Table 1).`,
    wholeMask(findings),
    shown.length > 0 ? clusters(findings, shown, see) : `${none} (${see}).`,
    hidden > 0 &&
      `The test${shown.length > 0 ? ' also' : ', however,'} found a significant ${effect} in ${inProse(hidden)} area${hidden > 1 ? 's' : ''} without a cluster (see the supplement).`,
    regions(findings),
    reservations(findings, shown),
  ).replace(/\b([pr]) ([=<]) /g, '$1\u00a0$2\u00a0');
}
