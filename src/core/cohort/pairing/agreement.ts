// Chooses a reading for each folder by how well the two agree with each other and with the table.
import type { IdSet, Reading } from './readings';
import { within } from './vocabulary';

/** A reading of each folder, and how they agree. */
export interface Match {
  readings: [Reading, Reading];
  /** People in both folders. */
  pairs: number;
  /** People of the first folder who are in the table, plus those of the second. */
  inTable: number;
}

/** With a reason to doubt the best match, nothing is paired until the user has chosen. */
export type Verdict =
  | { best: Match; doubt?: undefined }
  | { best: Match; doubt: 'rival'; rival: Match }
  | { best: Match; doubt: 'cut' | 'few' };

/** A match is clearly better than another if it leads by more than this share of its pairs, for each other source. */
const CLEAR_LEAD = 0.25;

const score = ({ pairs, inTable }: Match): number => pairs + inTable;
const sumOf = ({ readings }: Match, value: (reading: Reading) => number | boolean): number =>
  Number(value(readings[0])) + Number(value(readings[1]));

/** Whether the match leaves off something that may tell people apart, with no table to vouch for that. */
function cutsIds({ readings: [first, second], pairs, inTable }: Match): boolean {
  if (pairs === 0 || inTable >= pairs) return false;
  const [one, other] = [first.dropped.toLowerCase(), second.dropped.toLowerCase()];
  return first.splitsNumber || second.splitsNumber || (one !== '' && other !== '' && one !== other);
}

const MERITS: ((match: Match) => number)[] = [
  score,
  ({ pairs }) => pairs,
  (match) => -Number(cutsIds(match)),
  (match) => sumOf(match, ({ stated }) => stated),
  (match) => (match.pairs > 0 ? 0 : sumOf(match, ({ set }) => set.people.size)),
  (match) => sumOf(match, ({ neatness }) => neatness),
];

/** Whether `wide` takes in all that `narrow` does, and more in front of it or behind it. */
function reachesBeyond(wide: Reading, narrow: Reading): 'front' | 'back' | null {
  const at = narrow.spans.findIndex((span, index) => span && wide.spans[index]);
  const [outer, inner] = [wide.spans.at(at), narrow.spans.at(at)];
  if (at < 0 || !outer || !inner || !within(inner, outer)) return null;
  return outer.start < inner.start || (outer.group && !inner.group) ? 'front' : outer.end > inner.end ? 'back' : null;
}

/** For each person of one reading, whom another takes their images for: null if for several people. */
function identities(reading: Reading, other: Reading): Map<string, string | null> {
  const map = new Map<string, string | null>();
  reading.set.keys.forEach((key, at) => {
    const theirs = other.set.keys[at];
    if (key !== null && theirs !== null) map.set(key, map.has(key) && map.get(key) !== theirs ? null : theirs);
  });
  return map;
}

/** The pairs that `match` makes of what `other` takes for two people, each as those two. */
function crossings(match: Match, other: Match): [string, string][] {
  const [first, second] = [0, 1].map((side) => identities(match.readings[side], other.readings[side]));
  return [...first].flatMap(([key, one]): [string, string][] => {
    const two = second.get(key);
    return one && two && one !== two ? [[one, two]] : [];
  });
}

/** Whether the rival gives someone another partner, or another row of the table. */
function contradicts(rival: Match, best: Match, table: IdSet): boolean {
  const [first, second] = best.readings.map(({ set }) => set.people);
  if (crossings(rival, best).some(([one, two]) => second.has(one) || first.has(two))) return true;
  const theirs = identities(rival.readings[0], best.readings[0]);
  return [...theirs].some(
    ([key, ours]) =>
      ours && ours !== key && rival.readings[1].set.people.has(key) && table.people.has(key) && table.people.has(ours),
  );
}

/** Each folder has at least one reading. */
export function chooseMatch(candidates: [Reading[], Reading[]], table: IdSet): Verdict {
  const inTable = new Map(candidates.flat().map((reading) => [reading, reading.set.shared(table)]));
  const rows = (reading: Reading): number => inTable.get(reading) ?? 0;
  const matches = candidates[0]
    .flatMap((first) =>
      candidates[1].map((second) => {
        const match: Match = {
          readings: [first, second],
          pairs: first.set.shared(second.set),
          inTable: rows(first) + rows(second),
        };
        return { match, merits: MERITS.map((merit) => merit(match)) };
      }),
    )
    .sort((one, other) => other.merits.map((merit, at) => merit - one.merits[at]).find(Boolean) ?? 0)
    .map(({ match }) => match);
  const pairing = matches.filter(({ pairs }) => pairs > 0);

  /** Matches of longer IDs, which the table likes no less, and by which this one pairs different people. */
  const stricter = (match: Match, test: (wide: Match, sides: (string | null)[]) => boolean): Match | undefined =>
    pairing.find((wide) => {
      if (wide.inTable < match.inTable || cutsIds(wide)) return false;
      const sides = wide.readings.map((reading, side) => reachesBeyond(reading, match.readings[side]));
      return sides.every(Boolean) && test(wide, sides) && crossings(match, wide).length > 0;
    });
  // Where both folders know HC001 and MDD001, the number alone is nobody's ID.
  const dropsGroup = (match: Match): boolean =>
    match.readings.every(({ numeric }) => numeric) &&
    stricter(
      match,
      ({ readings }, sides) =>
        sides.every((side) => side === 'front') &&
        readings.every(({ set, padded }) => !padded && set.ids.some((id) => /^[a-z]/i.test(id ?? ''))),
    ) !== undefined;
  const mergesGroups = (match: Match): boolean =>
    match.readings.every(({ numeric }) => numeric) &&
    pairing.some(
      ({ readings, pairs }) =>
        pairs > match.pairs &&
        readings.every(
          (wide, side) =>
            !wide.padded &&
            reachesBeyond(wide, match.readings[side]) === 'front' &&
            wide.set.ids.some((id) => /^[A-Z]+\d+$/.test(id ?? '')),
        ),
    );
  const eligible = (match: Match): boolean =>
    (match.readings.every((reading) => !reading.padded || rows(reading) > 0) ||
      (match.pairs > 0 && match.readings.some(({ padded }) => !padded))) &&
    !dropsGroup(match) &&
    !mergesGroups(match);

  const best = matches.find(eligible) ?? matches[0];
  if (best.pairs === 0) return { best };
  const stated = sumOf(best, (reading) => reading.stated);
  const lead = CLEAR_LEAD * best.pairs * (best.inTable > 0 ? 2 : 1);
  const rival =
    pairing.find(
      (other) =>
        other !== best &&
        score(best) - score(other) <= lead &&
        sumOf(other, (reading) => reading.stated) >= stated &&
        (!cutsIds(other) || other.readings.some(({ splitsNumber }) => splitsNumber)) &&
        contradicts(other, best, table) &&
        eligible(other),
    ) ?? (stated === 2 ? undefined : stricter(best, ({ pairs }) => pairs >= best.pairs / 4));
  if (rival) return { best, doubt: 'rival', rival };
  if (cutsIds(best)) return { best, doubt: 'cut' };
  // A few equal numbers may be chance, if something else tells more of the images apart.
  const fewest = Math.min(...candidates.map((list) => Math.max(...list.map(({ set }) => set.people.size))));
  const partial = best.readings.some(
    ({ set, stated: given }, side) =>
      !given && candidates[side].some((other) => !other.padded && other.set.people.size > 2 * set.people.size),
  );
  const chance = partial && best.readings.every(({ numeric }) => numeric) && best.pairs < fewest / 2;
  return chance && best.inTable < best.pairs ? { best, doubt: 'few' } : { best };
}

/** Where the folders agree on a part of the table's ID and one of them has all of it, that whole for each part's key. */
export function tableSpellings(best: Match, candidates: Reading[][], table: IdSet): Map<string, string> {
  for (const [side, narrow] of best.readings.entries()) {
    const rows = narrow.set.shared(table);
    const wide = candidates[side].find(
      (other) =>
        reachesBeyond(other, narrow) &&
        other.set.people.size === narrow.set.people.size &&
        other.set.shared(table) > 2 * rows,
    );
    if (wide)
      return new Map(
        narrow.set.keys.flatMap((key, at): [string, string][] => {
          const id = wide.set.ids[at];
          return key && id ? [[key, id]] : [];
        }),
      );
  }
  return new Map();
}
