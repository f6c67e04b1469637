// Gives both modalities' images their subjects' IDs, from all the evidence together.
import { counted } from '../../../contract/common/wording';
import type { FoundImage, Modality, PairingDoubt } from '../../../contract/project/project';
import { mostly } from '../lists';
import { chooseMatch, tableSpellings, type Match, type Verdict } from './agreement';
import { patternFor, patternRules } from './id-pattern';
import { mayBeOfKind } from './kinds';
import { formOf, namesOf, textAt, type Name, type Rule } from './names';
import { candidateReadings, givenReading, IdSet, statedReadings, type Reading } from './readings';
import { looseKey, shapeOf, sharedFolder } from './subject-ids';
import { numberingTool, overlap, POSITIONS, spansOf, type Span } from './vocabulary';

interface Side {
  modality: Modality;
  /** Null where the IDs come from a table or a list. */
  names: Name[] | null;
  /** Those that may be of the chosen kind, which the readings are judged on. */
  judged: Name[];
  readings: Reading[];
  /** The tool whose numbers are all that tells the images apart. */
  numberedBy?: string;
}

function sideOf(modality: Modality, table: IdSet): Side {
  const { images, kind, pattern } = modality;
  const given = images.every(({ volume }) => volume !== null) || images.some(({ id, form }) => id !== null && !form);
  if (images.length === 0 || (given && pattern === undefined))
    return { modality, names: null, judged: [], readings: [givenReading(images.map(({ id }) => id))] };
  const names = namesOf(images.map(({ path }) => path));
  const fitting = names.filter(({ path }) => kind !== null && mayBeOfKind(path, kind));
  const judged = fitting.length > 1 ? fitting : names;
  if (pattern !== undefined) {
    const above = `${sharedFolder(images.map(({ path }) => path))}/`;
    return { modality, names, judged, readings: statedReadings(patternRules(pattern, names, above), judged) };
  }
  const readings = candidateReadings(judged, table);
  const most = Math.max(0, ...readings.map(({ set }) => set.people.size));
  for (const { tool, pattern: position } of POSITIONS) {
    const numbers = statedReadings([({ text }) => spansOf(text, position).at(0) ?? null], judged);
    if (numbers[0].set.people.size > most) return { modality, names, judged, readings: numbers, numberedBy: tool };
  }
  return { modality, names, judged, readings: readings.length > 0 ? readings : statedReadings([() => null], judged) };
}

/** Files agree with themselves under any reading. Where both modalities have the same, each subject has several. */
function beside({ modality, judged, readings }: Side, other: Side): Reading[] {
  const same =
    modality.images.at(0)?.path === other.modality.images.at(0)?.path &&
    judged.length === other.judged.length &&
    judged.every(({ path }, at) => path === other.judged[at].path);
  const several = readings.filter(({ set }) => set.keys.filter(Boolean).length >= 1.5 * set.people.size);
  return same && several.length > 0 ? several : readings;
}

/** The rule, and for a name that is laid out unlike the rest, the one unmistakable ID of another source that it holds. */
function withStrays({ rule, set }: Reading, others: IdSet[]): Rule {
  const known = (id: string): boolean => others.some(({ people }) => people.has(looseKey(id)));
  const shapes = new Set(set.ids.flatMap((id) => (id && known(id) ? shapeOf(id) : [])));
  const unmistakable = (id: string): boolean => shapes.has(shapeOf(id)) && /[a-z].*\d\d|\d{5}/i.test(id) && known(id);
  return (name) => {
    const span = rule(name);
    if (name.namesTwo || (span && shapes.has(shapeOf(textAt(name, span))))) return span;
    // HC001-2 need not be HC001.
    const longerId = ({ start, end }: Span): boolean =>
      /\d[-_.]$/.test(name.text.slice(0, start)) || /^[-_.]\d/.test(name.text.slice(end));
    const found = name.levels
      .flatMap((words) =>
        words.flatMap(({ start }, at) => words.slice(at, at + 4).map(({ end }): Span => ({ start, end }))),
      )
      .filter((one) => ![...name.barred, ...name.counters].some((other) => overlap(one, other)))
      .filter((one) => !longerId(one))
      .filter((one) => unmistakable(textAt(name, one)));
    return new Set(found.map((one) => looseKey(textAt(name, one)))).size === 1 ? found[0] : span;
  };
}

function read({ modality, names }: Side, rule: Rule, spellings: Map<string, string>): Modality {
  if (!names) return modality;
  const images = modality.images.map(({ path, volume }, at): FoundImage => {
    const [name, span] = [names[at], rule(names[at])];
    if (!span) return { path, volume, id: null };
    const id = textAt(name, span);
    return { path, volume, id: spellings.get(looseKey(id)) ?? id, form: formOf(name, span) };
  });
  return { ...modality, images };
}

/** A match as the user can judge it, and repeat it. Its examples begin with a pair that `other` does not make. */
function offer(sides: Side[], { readings, pairs }: Match, other?: Match): PairingDoubt['offers'][number] {
  const [first, second] = readings.map(({ set }) => set);
  const partners = new Map(second.keys.map((key, at) => [key, at]));
  const all = first.keys.flatMap((key, at) => {
    const partner = key === null ? undefined : partners.get(key);
    return partner === undefined ? [] : [[at, partner]];
  });
  const disputed = ([one, two]: number[]): boolean =>
    other?.readings[0].set.keys[one] !== other?.readings[1].set.keys[two];
  const shown = [...all.filter(disputed), ...all.filter((pair) => !disputed(pair))].slice(0, 3);
  const pattern = (side: number): string | null => {
    const { judged, modality } = sides[side];
    const at = shown.at(0)?.[side] ?? readings[side].spans.findIndex(Boolean);
    const span = readings[side].spans.at(at);
    return modality.pattern ?? (span ? patternFor(judged[at], span, judged) : null);
  };
  const label = (side: number, at: number): string =>
    sides[side].judged.at(at)?.path ?? readings[side].set.ids[at] ?? '';
  return {
    patterns: [pattern(0), pattern(1)],
    pairs,
    examples: shown.map(([one, two]) => ({ id: first.ids[one] ?? '', images: [label(0, one), label(1, two)] })),
  };
}

function doubtAbout(sides: Side[], verdict: Verdict, table: IdSet): PairingDoubt | null {
  const { best } = verdict;
  const tool = sides.find(({ numberedBy }) => numberedBy)?.numberedBy;
  if (tool !== undefined && sides.every(({ modality }) => modality.images.length > 0)) {
    const written = new Set(table.ids);
    const ownNumbers =
      table.ids.length === 0 || mostly(best.readings[0].set.ids, (id) => id !== null && written.has(id));
    const alike = sides.every(
      ({ numberedBy, judged }) => (numberedBy ?? numberingTool(judged.at(0)?.text ?? '')) === tool,
    );
    if (alike && ownNumbers) return null;
    const cause = `${tool} numbers subjects by their position in its own list, so the numbers in these names need not be their IDs.`;
    return { cause, byPosition: true, offers: best.pairs > 0 ? [offer(sides, best)] : [] };
  }
  if (verdict.doubt === undefined) return null;
  if (verdict.doubt === 'rival') {
    const cause = 'The IDs can be read in two ways that pair people differently, and neither is clearly better.';
    return { cause, offers: [offer(sides, best, verdict.rival), offer(sides, verdict.rival, best)] };
  }
  const cause =
    verdict.doubt === 'cut'
      ? 'The names agree only if a part is left off that may tell people apart.'
      : `The names agree for only ${counted(best.pairs, 'subject')}, which may be chance.`;
  return { cause, offers: [offer(sides, best)] };
}

/** `tableIds` is the covariate table's column of IDs, if there is one. */
export function identifySubjects(
  modalities: [Modality, Modality],
  tableIds: string[],
): { modalities: [Modality, Modality]; doubt: PairingDoubt | null } {
  const table = new IdSet(tableIds);
  const sides = modalities.map((modality) => sideOf(modality, table));
  const verdict = chooseMatch([beside(sides[0], sides[1]), beside(sides[1], sides[0])], table);
  const { readings } = verdict.best;
  const respell = sides.every(({ names }) => names);
  const spellings = respell
    ? tableSpellings(
        verdict.best,
        sides.map((side) => side.readings),
        table,
      )
    : new Map<string, string>();
  const [first, second] = sides.map((side, at) =>
    read(
      side,
      side.modality.pattern === undefined ? withStrays(readings[at], [readings[1 - at].set, table]) : readings[at].rule,
      spellings,
    ),
  );
  return { modalities: [first, second], doubt: doubtAbout(sides, verdict, table) };
}
