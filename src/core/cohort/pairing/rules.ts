// Every place in a folder's names where an ID could stand. Which is right is for the evidence to say.
import { tally } from '../lists';
import { placesOfId, textAt, type Name, type Rule } from './names';
import { TISSUE_PREFIX, type Span } from './vocabulary';

const MOST_WORDS = 6;
/** The share of names that must begin or end alike for that text to be tried as a prefix or suffix. */
const AFFIX_SHARE = 0.2;

/** How many letters to cut from a word, or null if the cut does not apply to it. */
type Cut = (word: string) => number | null;
/** Where an ID begins or ends in a name, or -1. */
type Edge = (name: Name) => number;

const whole: Cut = () => 0;
const lengthOf = (pattern: RegExp, word: string): number | undefined => pattern.exec(word)?.[0].length;
const toolPrefix: Cut = (word) => lengthOf(TISSUE_PREFIX, word) ?? lengthOf(/^[a-z]+(?=[A-Z])/, word) ?? 0;
const beforeNumber: Cut = (word) => lengthOf(TISSUE_PREFIX, word) ?? lengthOf(/^\D*(?=\d)/, word) ?? null;
const afterNumber: Cut = (word) => lengthOf(/(?<=\d)[a-z]{3}.*$/i, word) ?? 0;

function frequent(words: string[], affixesOf: (word: string) => string[]): string[] {
  const least = Math.max(2, AFFIX_SHARE * words.length);
  return [...tally(words.flatMap(affixesOf))].flatMap(([affix, count]) => (count >= least ? [affix] : []));
}

/** A number is cut only after its first digit, where letters lead it and that digit is always the same, as in smwp112. */
function startCuts(words: string[]): Cut[] {
  const ledBy = (prefix: string): number => words.filter((word) => word.startsWith(prefix)).length;
  const isFixed = (prefix: string): boolean => /[a-z]\d$/i.test(prefix) && ledBy(prefix) === ledBy(prefix.slice(0, -1));
  const prefixes = frequent(words, (word) => Array.from(word.slice(1), (_, at) => word.slice(0, at + 1))).filter(
    (prefix) => {
      const splitsNumber = words.some((word) => word.startsWith(prefix) && /^\d\d/.test(word.slice(prefix.length - 1)));
      return /\D/.test(prefix) && (!splitsNumber || isFixed(prefix));
    },
  );
  const literal = prefixes.map<Cut>((prefix) => (word) => (word.startsWith(prefix) ? prefix.length : null));
  return [whole, toolPrefix, beforeNumber, ...literal];
}

function endCuts(words: string[]): Cut[] {
  const suffixes = frequent(words, (word) =>
    Array.from(word.matchAll(/(?<=\d)[a-zA-Z]|(?<=[A-Z])[a-z]{3}|(?<=.)[A-Z](?=[a-z])/g), ({ index }) =>
      word.slice(index),
    ),
  );
  const literal = suffixes.map<Cut>((suffix) => (word) => (word.endsWith(suffix) ? suffix.length : null));
  return [whole, afterNumber, ...literal];
}

/** Counted from the front and from the back. */
function placesIn(lists: unknown[][]): number[] {
  const most = Math.max(0, ...lists.map(({ length }) => length));
  return Array.from({ length: 2 * most }, (_, index) => (index < most ? index : most - index - 1));
}

/** One of each set of candidates that treat the sample alike. */
function distinct<Candidate>(candidates: Candidate[], outcome: (candidate: Candidate) => unknown[]): Candidate[] {
  const seen = new Set<string>();
  return candidates.filter((candidate) => seen.size < seen.add(outcome(candidate).join()).size);
}

function edges(sample: Name[], wordsOf: (name: Name) => Span[], side: keyof Span): Edge[] {
  const all = placesIn(sample.map(wordsOf)).flatMap((place) => {
    const words = sample.flatMap((name) => {
      const word = wordsOf(name).at(place);
      return word ? textAt(name, word) : [];
    });
    const varies = new Set(words).size > 1;
    const cuts =
      side === 'start' ? (varies ? startCuts(words) : [whole, toolPrefix]) : varies ? endCuts(words) : [whole];
    return cuts.map((cut): Edge => (name) => {
      const word = wordsOf(name).at(place);
      const length = word ? cut(textAt(name, word)) : null;
      if (!word || length === null || length >= word.end - word.start) return -1;
      return side === 'start' ? word.start + length : word.end - length;
    });
  });
  return distinct(all, (edge) => sample.map(edge));
}

/** The rule, with the folder above the first that holds the ID as a part of it. */
export function withGroup(rule: Rule): Rule {
  return (name) => {
    const span = rule(name);
    const end = span ? name.text.lastIndexOf('/', placesOfId(name, span)[0].start) : -1;
    return span && end > 0 ? { ...span, group: { start: name.text.lastIndexOf('/', end - 1) + 1, end } } : null;
  };
}

/** Each run of a few words in one folder's or the file's name, with and without what is stuck to its ends. */
export function wordRules(sample: Name[]): Rule[] {
  const levels = placesIn(sample.map((name) => name.levels)).map(
    (level) => (name: Name) => name.levels.at(level) ?? [],
  );
  return distinct(levels, (wordsOf) => sample.map((name) => wordsOf(name).at(0)?.start)).flatMap((wordsOf) => {
    if (
      new Set(
        sample.map((name) =>
          wordsOf(name)
            .map((word) => textAt(name, word))
            .join(),
        ),
      ).size < 2
    )
      return [];
    const ends = edges(sample, wordsOf, 'end');
    return edges(sample, wordsOf, 'start').flatMap((startOf) =>
      ends.map((endOf): Rule => (name) => {
        const start = startOf(name);
        const end = start < 0 ? -1 : endOf(name);
        if (end <= start) return null;
        const words = wordsOf(name).filter((word) => word.end > start && word.start < end);
        return words.length <= MOST_WORDS ? { start, end } : null;
      }),
    );
  });
}
