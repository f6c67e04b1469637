// Intervals and influence, by the jackknife over subjects or whole families. Every voxel shares the same subjects,
// which the posterior does not know, so only this can say how sure a mean over voxels is.
import type { Settings } from '../../contract/analysis/settings';
import type { Evidence, Influence, PlaceSet, SetEvidence } from '../../contract/run/findings';
import type { RunRecord } from '../../contract/run/run';
import { testOf } from '../analysis/resolve';
import { testSets } from '../confirmation/set-test';
import { prepareAdjustment } from '../design/covariates';
import type { Jackknife, Resampler, SetMeans } from '../estimate/estimator';
import { estimatorOf } from '../estimate/estimator-of';
import { short } from '../estimate/interval';
import { indicesWhere, sequence, sum } from '../numeric/arrays';
import { regionName, type Labelling } from '../space/atlas/atlas';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { membersByLabel } from './clusters';
import { maskSet } from './findings';
import { placesByRegion } from './parcels';
import { reanalyser } from './reanalyses';
import { keyOf } from './set-key';

function influenceOf({ estimate, leftOut, without }: Jackknife, units: number[][]): Influence {
  const ranked = (score: (correlation: number) => number): Int32Array =>
    sequence(units.length).sort((one, other) => score(leftOut[other]) - score(leftOut[one]));
  const alone = (unit: number): Influence['furthest'] => ({ subjects: units[unit], correlation: short(leftOut[unit]) });
  const [first, second] = ranked((correlation) => Math.sign(estimate) * (estimate - correlation));
  const both = [...units[first], ...units[second]];
  return {
    furthest: alone(ranked((correlation) => Math.abs(correlation - estimate))[0]),
    weakest: [alone(first), { subjects: both, correlation: short(without(first, second)) }],
  };
}

/** The mean of some sets' values, each by the number of its places. */
function pooled(parts: Int32Array[], valuesOf: (members: Int32Array, part: number) => Float64Array): Float64Array {
  const count = sum(parts.map(({ length }) => length));
  const all = parts.map(valuesOf);
  return all[0].map((_, at) => sum(all.map((values, part) => values[at] * parts[part].length)) / count);
}

/** The regions, and then what is left of the mask, if anything is. Each place is then visited once. */
function partsOf({ members, parts: regions = [] }: PlaceSet): Int32Array[] {
  const isTaken = new Uint8Array(members.length);
  for (const region of regions) for (const place of region.members) isTaken[place] = 1;
  return [...regions.map((region) => region.members), members.filter((place) => !isTaken[place])].filter(
    ({ length }) => length > 0,
  );
}

/** The means of a set that fills most of the mask, from those of the mask and of the few other places. */
function byTheRest({ means }: Resampler, members: Int32Array, placeCount: number, ofMask: SetMeans): SetMeans {
  if (members.length === placeCount) return ofMask;
  const isMember = new Uint8Array(placeCount);
  for (const place of members) isMember[place] = 1;
  const rest = indicesWhere(placeCount, (place) => !isMember[place]);
  return means(rest).map((values, row) =>
    values.map((value, at) => (placeCount * ofMask[row][at] - rest.length * value) / members.length),
  );
}

export type EvidenceRun = Pick<RunRecord, 'design' | 'settings'>;

/** The p of the whole mask, unless its estimate is relative and so 0, and those of its regions. */
function wholeTests(
  study: Study,
  settings: Settings,
  set: PlaceSet,
): Omit<NonNullable<SetEvidence['whole']>, 'estimate'> {
  const test = testOf(study.question, settings);
  if (!test) return { regions: [] };
  const { setScores, isRelative } = estimatorOf(study);
  const parts = partsOf(set);
  const scores = parts.map(setScores());
  const regions = (set.parts ?? []).map(({ ofInterest }, at) => ({ scores: scores[at], isCovered: ofInterest }));
  const whole = { scores: pooled(parts, (_, part) => scores[part]), isCovered: false };
  const [{ p }, ...tests] = testSets(study, [whole, ...regions], test, settings.seed);
  return { ...(!isRelative && { p: Math.min(1, test.comparisons * p) }), regions: tests };
}

export interface StandingEvidence {
  evidence: Evidence;
  /** Where they were needed. A relative question compares every set with them. */
  maskMeans?: SetMeans;
}

function assess(
  study: Study,
  { design, settings }: EvidenceRun,
  sets: PlaceSet[],
  ofWhole?: SetMeans,
): StandingEvidence {
  const { subjectCount, globalMeans } = study.summary;
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const everyone = sequence(subjectCount);
  const units = [...membersByLabel(study.families ?? everyone, everyone).values()].map((unit) => [...unit]);
  const estimator = estimatorOf(study);
  const resampler = estimator.resampler(units, residualiser);
  const reanalyse = reanalyser(study, design);

  const placeCount = study.mask.voxels.length;
  const known = new Map<string, SetMeans>();
  const meansOf = (members: Int32Array): SetMeans => {
    const key = keyOf({ kind: 'parcel', members });
    const isMost = ofWhole && 2 * members.length > placeCount;
    const means =
      known.get(key) ?? (isMost ? byTheRest(resampler, members, placeCount, ofWhole) : resampler.means(members));
    known.set(key, means);
    return means;
  };
  const parts = partsOf(sets.find(({ kind }) => kind === 'mask') ?? { kind: 'mask', members: sequence(placeCount) });
  let maskMeans = ofWhole;
  const ofMask = (): SetMeans => {
    if (maskMeans) return maskMeans;
    const all = parts.map(meansOf);
    return (maskMeans = all[0].map((_, row) => pooled(parts, (_members, part) => all[part][row])));
  };

  const evidenceFor = (set: PlaceSet): SetEvidence => {
    const { kind, members } = set;
    if (kind === 'mask') {
      const { estimate, intervals } =
        resampler.ofWholeMask?.(ofMask()) ?? resampler.jackknife(ofMask(), members, ofMask);
      const whole = { estimate: short(estimate), ...wholeTests(study, settings, set) };
      return { ...intervals, whole, reanalyses: reanalyse(members, estimate, false) };
    }
    const jackknife = resampler.jackknife(meansOf(members), members, ofMask);
    if (kind === 'parcel') return jackknife.intervals;
    return {
      ...jackknife.intervals,
      influence: influenceOf(jackknife, units),
      points: subjectMeans(study, members).map((point) => point && [short(point[0]), short(point[1])]),
      reanalyses: reanalyse(members, jackknife.estimate, estimator.isRelative),
      ...(resampler.course && { course: resampler.course(members) }),
    };
  };
  const evidence = Object.fromEntries(sets.map((set) => [keyOf(set), evidenceFor(set)]));
  return { evidence, maskMeans };
}

export function gatherEvidence(study: Study, run: EvidenceRun, sets: PlaceSet[], maskMeans?: SetMeans): Evidence {
  return assess(study, run, sets, maskMeans).evidence;
}

/** That of the sets which no fit chooses: the atlas regions and the whole mask. */
export function standingEvidence(study: Study, run: EvidenceRun, labelling: Labelling | null): StandingEvidence {
  const parcels = labelling
    ? placesByRegion(labelling).map(([label, members]) => ({
        region: regionName(labelling.regionNames, label),
        members,
      }))
    : [];
  const sets = parcels.map(({ members }): PlaceSet => ({ kind: 'parcel', members }));
  const whole = maskSet(run, study.mask.voxels.length, parcels);
  return assess(study, run, whole ? [...sets, whole] : sets);
}
