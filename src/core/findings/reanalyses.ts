// What a reviewer asks for: a set's plain estimate without the outliers, by ranks and site by site, and the spread and
// slope that make up each of two compared correlations. The model is not fitted again.
import type { Reanalyses, Reanalysis } from '../../contract/run/findings';
import type { StudyDesign } from '../../contract/study/study';
import { sitesOf } from '../design/covariates';
import { groupsIn } from '../design/study-question';
import { correlationAt } from '../estimate/conditional';
import { short } from '../estimate/interval';
import { forResiduals } from '../estimate/leave-out';
import { estimateIn, residualsIn, subsetOf, type Subset } from '../estimate/subset';
import { clamp, sequence, sum } from '../numeric/arrays';
import { ranksOf } from '../numeric/ranks';
import { subjectsLacking } from '../study/presence';
import type { Study } from '../study/study';

/** How many of a set's places are visited: fewer where each costs more arithmetic than the budget allows. */
const PLACES = { most: 2000, least: 200, budget: 1e8 };
/** More sites than this would not make a table that anyone reads. */
export const MOST_SITES = 30;

type Variant = Omit<Reanalysis, 'estimate'> & { subset: Subset | null };

/** By how much each variant moves the mean estimate over a set. */
interface Shifts extends Omit<Reanalyses, 'variants'> {
  shifts: number[];
}

function variantsOf(study: Study, design: StudyDesign, everyone: Subset, sites: ReturnType<typeof sitesOf>): Variant[] {
  const keeping = (keeps: (subject: number) => boolean): Pick<Variant, 'subset' | 'subjects'> => {
    const kept = everyone.subjects.filter(keeps);
    return { subjects: kept.length, subset: kept.length > 1 ? subsetOf(study, kept, sites.codes) : null };
  };
  const outliers = new Set(study.summary.outliers);
  const variants: Variant[] = [{ kind: 'ranks', subjects: everyone.subjects.length, subset: everyone }];
  if (outliers.size > 0)
    variants.unshift({ kind: 'outliers', ...keeping((subject) => !outliers.has(design.subjects[subject].id)) });
  const names = sites.names.length > 1 && sites.names.length <= MOST_SITES ? sites.names : [];
  names.forEach((site, code) => variants.push({ kind: 'site', site, ...keeping((at) => sites.codes[at] === code) }));
  // Of two sites, one left out is the other alone.
  if (names.length > 2)
    names.forEach((site, code) =>
      variants.push({ kind: 'other-sites', site, ...keeping((at) => sites.codes[at] !== code) }),
    );
  return variants;
}

/** Within each group, since ranks over both would tell of the groups' spreads too. They are centred, with a mean square of 1. */
function ranked(values: Float64Array, groups: number[][]): Float64Array {
  const result = new Float64Array(values.length);
  for (const members of groups) {
    const own = new Float64Array(members.length);
    for (let at = 0; at < own.length; at++) own[at] = values[members[at]];
    const ranks = ranksOf(own);
    for (let at = 0; at < own.length; at++)
      result[members[at]] = Math.sqrt(12) * ((ranks[at] - 0.5) / own.length - 0.5);
  }
  return result;
}

function shiftsOver(study: Study, everyone: Subset, variants: Variant[], members: Int32Array): Shifts {
  const { subjectCount, covariateColumns } = study.summary;
  const cost = subjectCount * (40 + variants.length * (covariateColumns.length + 10));
  const places = Math.min(members.length, Math.floor(clamp(PLACES.budget / cost, PLACES.least, PLACES.most)));
  const sorted = members.slice().sort();
  const visited = sequence(places).map((at) => sorted[Math.floor(((at + 0.5) * sorted.length) / places)]);
  const groupOf = groupsIn(study.question)?.groupOf;
  const groups = [0, 1].map((group) => everyone.subjects.filter((subject) => (groupOf?.[subject] ?? 0) === group));
  const shifts = variants.map(() => 0);
  const spreads = everyone.weights.map(() => ({ sds: [0, 0], slope: 0 }));
  const [isPresent, variances] = [new Uint8Array(subjectCount), new Float64Array(2)];
  forResiduals(study, visited, (x, y, at) => {
    const lacking = subjectsLacking(study.presence, visited[at]);
    isPresent.fill(1);
    for (const subject of lacking) isPresent[subject] = 0;
    const present = lacking.length > 0 ? groups.map((own) => own.filter((subject) => isPresent[subject])) : groups;
    const both = [x, y].map((values) => residualsIn(everyone, values, isPresent));
    const plain = estimateIn(everyone, both);
    variants.forEach(({ kind, subset }, variant) => {
      if (!subset) return;
      const own = [x, y].map((all) => (kind === 'ranks' ? ranked(all, present) : residualsIn(subset, all, isPresent)));
      shifts[variant] += (estimateIn(subset, own) - plain) / places;
    });
    everyone.weights.forEach((weights, end) => {
      const r = correlationAt(variances, weights, both[0], both[1]);
      const share = Math.max(1 / subjectCount, 1 - sum(lacking.map((subject) => weights[subject])));
      variances.forEach((own, modality) => (spreads[end].sds[modality] += Math.sqrt(own / share) / places));
      spreads[end].slope += (r * Math.sqrt(variances[1] / variances[0])) / places;
    });
  });
  const stored = spreads.map(({ sds, slope }) => ({ sds: sds.map(short), slope: short(slope) }));
  return { places, shifts, spreads: stored.length > 1 ? stored : [] };
}

/**
 * Gives a set's reanalyses from its plain estimate. Each is that estimate plus its mean change at the visited places,
 * which differs much less from place to place than the estimate does. `isRelative` takes off the whole mask's change.
 */
export function reanalyser(
  study: Study,
  design: StudyDesign,
): (members: Int32Array, estimate: number, isRelative: boolean) => Reanalyses | undefined {
  const sites = sitesOf(design);
  const everyone = subsetOf(study, [...sequence(study.summary.subjectCount)], sites.codes);
  if (!everyone) return () => undefined;
  const variants = variantsOf(study, design, everyone, sites);
  const placeCount = study.mask.voxels.length;
  let known: Shifts | undefined;
  const ofMask = (): Shifts => (known ??= shiftsOver(study, everyone, variants, sequence(placeCount)));
  return (members, estimate, isRelative) => {
    const { shifts, ...rest } = members.length < placeCount ? shiftsOver(study, everyone, variants, members) : ofMask();
    return {
      ...rest,
      variants: variants.map(({ subset, ...variant }, at) => ({
        ...variant,
        estimate: subset && short(estimate + shifts[at] - (isRelative ? ofMask().shifts[at] : 0)),
      })),
    };
  };
}
