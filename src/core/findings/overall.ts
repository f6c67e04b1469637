// The whole mask and the atlas regions, which the data did not choose.
import { counted, describeInterval, describeP, fixed, listed, sentences } from '../../contract/common/wording';
import type { Interval } from '../../contract/run/findings';
import { CONFIRMATION_LEVEL } from '../../contract/run/maps';
import { analysisOf, wordsOf } from '../analysis/resolve';
import type { Findings, FoundParcel } from './findings';
import { describeChange, describeGroups, type WithGroups } from './group-estimates';
import { theRegion } from './region-titles';

const NAMED_REGIONS = 3;

export interface Overall extends Interval {
  estimate: number;
  /** Null if the test was skipped. */
  p: number | null;
  /** Whether the estimate is the mask's mean correlation, and p that of its being the same everywhere. */
  isLevel: boolean;
}

/** Null until the images have been read for it. */
export function overallOf({ whole, maps, permutations }: Findings): Overall | null {
  if (!whole?.evidence?.whole) return null;
  const { estimate, p } = whole.evidence.whole;
  const isLevel = whole.evidence.groupIntervals === undefined && Boolean(whole.groupCorrelations?.length);
  const strongest = (): number => maps.signed_log_p.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const anywhere = (): number => Math.round(10 ** -strongest() * (permutations + 1)) / (permutations + 1);
  return { estimate, ...whole.evidence.interval, p: permutations === 0 ? null : (p ?? anywhere()), isLevel };
}

/** "p = 0.012", "p < 0.001" */
export function pEquals(p: number | null): string {
  return `p ${describeP(p).replace(/^(?=\d)/, '= ')}`;
}

export function isSignificant(p: number | null | undefined): boolean {
  return typeof p === 'number' && p <= CONFIRMATION_LEVEL;
}

export function overallText(findings: Findings): string | null {
  const [overall, { whole }] = [overallOf(findings), findings];
  if (!overall || !whole) return null;
  const { question, words } = analysisOf(findings.record);
  const { estimate, p, isLevel } = overall;
  const interval = `95% CI ${describeInterval(overall)}`;
  if (isLevel)
    return sentences(
      `The correlation has a mean of ${fixed(estimate, 2)} (${interval}).`,
      p !== null &&
        `${isSignificant(p) ? 'It is not the same everywhere' : 'It may be the same everywhere'} (${pEquals(p)}).`,
    );
  const figures = `${fixed(estimate, 2)} (${interval}${p === null ? '' : `, ${pEquals(p)}`})`;
  const disagreement =
    p !== null &&
    isSignificant(p) !== (overall.lower > 0 || overall.upper < 0) &&
    'The test and the interval weigh places differently and disagree here, so the evidence is borderline.';
  if (question.compared.length === 0) return sentences(`The ${words.sample} has a mean of ${figures}.`, disagreement);
  const lead = isSignificant(p) ? `The correlation ${describeChange(whole, words)}:` : 'On average,';
  return sentences(
    `${lead} ${describeGroups(whole, question.compared)}. The ${words.sample} is ${figures}.`,
    disagreement,
  );
}

/** Strongest first. */
export function significantRegions({ parcels }: Findings): FoundParcel[] {
  return parcels
    .filter(({ test }) => isSignificant(test?.pFwe))
    .sort((one, other) => Math.abs(other.sampleCorrelation) - Math.abs(one.sampleCorrelation));
}

export function regionsText(findings: Findings): string | null {
  const tested = findings.parcels.filter(({ test }) => typeof test?.pFwe === 'number');
  if (tested.length === 0) return null;
  const { effect, symbol } = wordsOf(findings.record);
  const found = significantRegions(findings);
  const kind = tested.length < findings.parcels.length ? 'regions of interest' : 'atlas regions';
  const all = tested.length > 1 ? `the ${tested.length} ${kind}` : theRegion(tested[0].region);
  if (found.length === 0)
    return `No ${effect} is confirmed in ${tested.length > 1 ? `any of ${all}, corrected for their number` : all}.`;
  const named = found
    .slice(0, NAMED_REGIONS)
    .map(
      ({ region, sampleCorrelation, test }) =>
        `${theRegion(region)} (${symbol} = ${fixed(sampleCorrelation, 2)}, corrected ${pEquals(test?.pFwe ?? null)})`,
    );
  if (tested.length === 1) return `A ${effect} is confirmed in ${named[0]}.`;
  const lead = `Corrected for their number, ${found.length} of ${all} ${found.length > 1 ? 'show' : 'shows'} a ${effect}`;
  return found.length > NAMED_REGIONS
    ? `${lead}. It is largest in ${listed(named)}, but which comes first is partly luck.`
    : `${lead}: ${listed(named)}.`;
}

/** For a run without a cluster. Null if neither the whole mask nor a region shows anything. */
export function broadHeadline(findings: Findings): string | null {
  const overall = overallOf(findings);
  const regionCount = significantRegions(findings).length;
  const inMask = overall !== null && !overall.isLevel && isSignificant(overall.p);
  const places = [
    ...(inMask ? ['the mask as a whole'] : []),
    ...(regionCount > 0 ? [counted(regionCount, 'atlas region')] : []),
  ];
  return places.length > 0
    ? `No cluster was confirmed, but there is a ${wordsOf(findings.record).effect} in ${listed(places)}.`
    : null;
}

/** The two correlations of a cluster or a region, and their difference. Empty for a plain correlation. */
export function comparisonText({ record }: Findings, set: WithGroups & { sampleCorrelation: number }): string {
  const { question, words } = analysisOf(record);
  if (question.compared.length === 0) return '';
  const interval = set.evidence ? ` (${describeInterval(set.evidence.interval)})` : '';
  return `The mean ${describeGroups(set, question.compared)}, a ${words.sample} of ${fixed(set.sampleCorrelation, 2)}${interval}.`;
}
