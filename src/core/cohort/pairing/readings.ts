// A reading gives each of a folder's images an ID, or none.
import { commonest, groupBy, mostly, spread, tally } from '../lists';
import { textAt, type IdSpan, type Name, type Rule } from './names';
import { withGroup, wordRules } from './rules';
import { bidsKey, isBidsLabel, looseKey, shapeOf } from './subject-ids';
import {
  BIDS_LABEL,
  CODE,
  CONTRAST,
  GROUP_WORD,
  OTHER_LABEL,
  overlap,
  spansOf,
  TISSUE_PREFIX,
  within,
  type Span,
} from './vocabulary';

const SAMPLE_SIZE = 120;
/** SPM's steps and DPARSF's scalings each put a letter in front of a name. */
const PROCESSED = /^[swuramfz]+[A-Z]|^s?w+[ura]*\d/;

/** Some subjects' IDs, ready to be compared with others'. */
export class IdSet {
  /** For each ID, or null. */
  readonly keys: (string | null)[];
  readonly people: Set<string>;
  private readonly probes: string[];
  private readonly bids: boolean;
  private asBids?: Set<string>;

  constructor(readonly ids: (string | null)[]) {
    this.keys = ids.map((id) => (id ? looseKey(id) : null));
    this.people = new Set(this.keys.filter((key) => key !== null));
    this.probes = spread([...this.people], 256);
    this.bids = mostly(spread(ids, SAMPLE_SIZE), isBidsLabel);
  }

  /** How many people are in both. Long lists that share next to nobody count as sharing nobody. */
  shared(other: IdSet): number {
    if (other.people.size < this.people.size) return other.shared(this);
    const common = (these: Set<string>, those: Set<string>): number =>
      [...these].filter((key) => those.has(key)).length;
    const loosely = this.probes.some((key) => other.people.has(key)) ? common(this.people, other.people) : 0;
    if (this.bids === other.bids || loosely === this.people.size) return loosely;
    return Math.max(loosely, common(this.bidsKeys(), other.bidsKeys()));
  }

  private bidsKeys(): Set<string> {
    return (this.asBids ??= new Set(this.ids.flatMap((id) => (id ? bidsKey(id) : []))));
  }
}

/** What the spelling of a reading's IDs says about it. */
interface Traits {
  /** A subject label, or what the user gave. */
  stated: boolean;
  /** The IDs are bare numbers. */
  numeric: boolean;
  /** They begin or end with something that they could do without, as S01_faces and swS01 do. */
  padded: boolean;
  /** What is left off beside the IDs, where it may tell people apart, as HC does in HC001. */
  dropped: string;
  /** A number is cut in two, and not after a tool's prefix. */
  splitsNumber: boolean;
  /** Higher for IDs that are more alike and more nearly whole. */
  neatness: number;
}

export interface Reading extends Traits {
  rule: Rule;
  /** For each name that was read. */
  spans: (IdSpan | null)[];
  set: IdSet;
}

const PLAIN: Traits = { stated: true, numeric: false, padded: false, dropped: '', splitsNumber: false, neatness: 0 };

/** IDs that are given, and not read from names. */
export function givenReading(ids: (string | null)[]): Reading {
  return { ...PLAIN, rule: () => null, spans: ids.map(() => null), set: new IdSet(ids) };
}

interface Found {
  name: Name;
  span: Span;
  id: string;
}

function foundBy(rule: Rule, names: Name[]): Found[] {
  return names.flatMap((name) => {
    const span = rule(name);
    return span ? { name, span, id: textAt(name, span) } : [];
  });
}

/** The letters and digits that are stuck to an ID's front, less any prefix of a tool. */
function stuckBefore({ name, span }: Found): string {
  const stuck = /[\p{L}\d]*$/u.exec(name.text.slice(0, span.start))?.[0] ?? '';
  const start = span.start - stuck.length;
  const known = [...name.barred, ...name.imageWords].filter((word) => word.start <= start && word.end > start);
  return stuck.slice(Math.max(0, ...known.map(({ end }) => end - start))).replace(/^[a-z]+(?=[A-Z])/, '');
}

function droppedFrom(found: Found): string {
  const { name, span } = found;
  const [before, stuck] = [name.text.slice(0, span.start), stuckBefore(found)];
  const inLabel = /sub-[a-z0-9]+$/i.test(before);
  // c1 and c2 are two tissues of one person, but c1 and p1 may be a control and a patient.
  if (/^[cp]\d$/.test(stuck)) return stuck[0];
  if (inLabel || /^(?:[A-Z]{1,5}|[a-qtvx-z])\d?$/.test(stuck) || GROUP_WORD.test(stuck)) return stuck;
  const word = /([a-z0-9]+)[-_ ]$/i.exec(before)?.[1] ?? '';
  const counts = name.counters.some((counter) => counter.end === span.start - 1);
  if (GROUP_WORD.test(word) || (/^\d{1,3}$/.test(word) && !counts)) return word;
  return /^[a-z]{1,2}(?![a-z0-9])/i.exec(name.text.slice(span.end))?.[0] ?? '';
}

function traitsOf(found: Found[], sampleSize: number, stated: boolean): Traits {
  const has = (pattern: RegExp): boolean => mostly(found, ({ id }) => pattern.test(id));
  const cutInFront = mostly(found, (one) => stuckBefore(one) !== '');
  const cutBehind = mostly(found, ({ name, span }) => /^[\p{L}\d]/u.test(name.text.slice(span.end)));
  const leadWords = new Set(found.map(({ id }) => /^[a-z]+(?=[-_. ])/i.exec(id)?.[0]));
  const idleLead = !leadWords.has(undefined) && leadWords.size === 1;
  const afterTissue = ({ name, span }: Found): boolean => {
    const stuck = /[a-z0-9]*$/i.exec(name.text.slice(0, span.start))?.[0] ?? '';
    return TISSUE_PREFIX.exec(stuck)?.[0] === stuck;
  };
  const shapes = tally(found.map(({ id }) => shapeOf(id)));
  const uniformity = Math.max(...shapes.values()) / sampleSize;
  const length = found.reduce((sum, { id }) => sum + id.length, 0) / found.length;
  const faults = [cutInFront, cutBehind, idleLead, has(/\d[a-z]{4,}$/i)];
  return {
    stated,
    numeric: has(/^\d+$/),
    padded: !stated && (has(/\d.*[-_. ][a-z]+$|^[a-z]+[-_. ]+[a-z]+[-_]?\d/i) || has(PROCESSED)),
    dropped: stated ? '' : (commonest(found.map(droppedFrom)) ?? ''),
    splitsNumber:
      !stated &&
      mostly(
        found,
        (one) =>
          /^\d\d/.test(one.name.text.slice(Math.max(0, one.span.start - 1), one.span.start + 1)) && !afterTissue(one),
      ),
    neatness: uniformity + length / 100 - faults.filter(Boolean).length,
  };
}

/** Evenly spread names, and one of each shape, so that an odd one is among them. */
function sampleOf(names: Name[]): Name[] {
  const shapes = [...groupBy(names, ({ text }) => text.replace(/[a-z0-9]+/gi, 'a')).values()].map(([first]) => first);
  return [...new Set([...spread(names, SAMPLE_SIZE), ...spread(shapes, SAMPLE_SIZE / 2)])];
}

function readingOf(rule: Rule, names: Name[], traits: Traits): Reading {
  const spans = names.map(rule);
  return { ...traits, rule, spans, set: new IdSet(spans.map((span, at) => span && textAt(names[at], span))) };
}

/** Where an ID recurs below different folders, those may be groups that each count from 1. */
function inGroups(plain: Reading, names: Name[], sample: Name[]): Reading[] {
  const { people, keys } = plain.set;
  const rule = withGroup(plain.rule);
  const folders = [...new Set(foundBy(rule, sample).map(({ id }) => id.split('/')[0]))];
  if (folders.length < 2 || folders.length > people.size || people.size === keys.filter(Boolean).length) return [];
  const padded = !folders.some((folder) => GROUP_WORD.test(folder));
  const reading = readingOf(rule, names, { ...plain, numeric: false, padded, neatness: plain.neatness - 1 });
  return reading.set.people.size > people.size ? [reading] : [];
}

/** The readings of rules that the user stated, or that follow a tool's numbering. */
export function statedReadings(rules: Rule[], names: Name[]): Reading[] {
  return rules.map((rule) => readingOf(rule, names, PLAIN));
}

/**
 * The readings that are worth comparing. A session, a contrast or a word such as "rest" is part of an ID only if the
 * table spells it so, or if nothing else tells the images apart.
 */
export function candidateReadings(names: Name[], table: IdSet): Reading[] {
  const sample = sampleOf(names);
  const written = new Set(table.ids.map((id) => id?.toLowerCase()));
  const inTable = (id: string): boolean => written.has(id.toLowerCase()) && (id.length > 5 || /\D/.test(id));
  const labels = [BIDS_LABEL, OTHER_LABEL].map<Rule>((label) => (name) => spansOf(name.text, label).at(-1) ?? null);
  const rules = [...labels, ...wordRules(sample)];

  const readings = (counters: (name: Name) => Span[]): Reading[] => {
    const seen = new Set<string>();
    return rules.flatMap((bare) => {
      const stated = labels.includes(bare);
      const allowed: Rule = (name) => {
        const span = name.namesTwo ? null : bare(name);
        if (!span || name.barred.some((barred) => overlap(span, barred))) return null;
        return counters(name).some((counter) => within(span, counter)) && !inTable(textAt(name, span)) ? null : span;
      };
      const found = foundBy(allowed, sample);
      if (new Set(found.map(({ id }) => id)).size < (stated ? 1 : 2)) return [];
      const describes = ({ name, span, id }: Found): boolean =>
        [...counters(name), ...(CODE.test(id) ? [] : name.imageWords)].some((word) => overlap(span, word)) &&
        !table.people.has(looseKey(id));
      if (!stated && mostly(found, describes)) return [];
      const outcome = sample.map(allowed).map((span) => span && `${span.start}-${span.end}`);
      if (seen.size === seen.add(outcome.join()).size) return [];
      // Among numbered subjects, a file such as average.nii is not one more.
      const numbered = found.filter(({ id }) => /\d/.test(id)).length >= 0.7 * found.length;
      const rule: Rule = (name) => {
        const span = allowed(name);
        return span && numbered && !stated && !/\d/.test(textAt(name, span)) && !inTable(textAt(name, span))
          ? null
          : span;
      };
      const reading = readingOf(rule, names, traitsOf(found, sample.length, stated));
      return [reading, ...inGroups(reading, names, sample)];
    });
  };
  const usual = readings((name) => name.counters);
  if (usual.length > 0) return usual;
  return readings((name) => spansOf(name.text, CONTRAST));
}
