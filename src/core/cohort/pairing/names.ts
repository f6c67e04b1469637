// An image's path, taken apart for the search for its subject's ID.
import { withoutImageExtension } from '../../formats/image-names';
import { labelledSubjects, withoutSharedFolders } from './subject-ids';
import {
  CONTRAST,
  IMAGE_WORD,
  MODULATED_PREFIX,
  OCCASION,
  overlap,
  POSITIONS,
  spansOf,
  WORD,
  type Span,
} from './vocabulary';

export interface Name {
  /** Below the folders that all the images share. */
  path: string;
  /** The same without its extension. Spans count from its start. */
  text: string;
  /** The words of each folder, and last those of the file. */
  levels: Span[][];
  /** No ID reaches into these. */
  barred: Span[];
  /** Sessions, runs, dates and contrasts: numbers that count something other than people. */
  counters: Span[];
  imageWords: Span[];
  namesTwo: boolean;
}

export function namesOf(paths: string[]): Name[] {
  return withoutSharedFolders(paths).map((path) => {
    const text = withoutImageExtension(path);
    const words = spansOf(text, WORD);
    const positions = POSITIONS.flatMap(({ pattern }) => text.match(pattern) ?? []);
    const barred = [MODULATED_PREFIX, ...positions.map((one) => new RegExp(one, 'g'))].flatMap((one) =>
      spansOf(text, one),
    );
    return {
      path,
      text,
      levels: spansOf(text, /[^/]+/g).map(({ start, end }) =>
        words.filter((word) => word.start >= start && word.end <= end),
      ),
      barred,
      counters: [...spansOf(text, OCCASION), ...spansOf(text, CONTRAST)],
      imageWords: spansOf(text, IMAGE_WORD),
      namesTwo: labelledSubjects(text).size > 1 && positions.length === 0,
    };
  });
}

/** Where an ID stands. A `group` is a folder that belongs to it, as in patients/01 beside controls/01. */
export interface IdSpan extends Span {
  group?: Span;
}

export type Rule = (name: Name) => IdSpan | null;

export function textAt(name: Name, { start, end, group }: IdSpan): string {
  return (group ? `${textAt(name, group)}/` : '') + name.text.slice(start, end);
}

/** The places where a name gives the ID that stands at `span`: there, and again in other folders or the file. */
export function placesOfId(name: Name, span: Span): Span[] {
  const id = name.text.slice(span.start, span.end);
  // A short number turns up by chance, so it must lead the name to count.
  const distinctive = id.length > 2 || /\D/.test(id);
  return name.levels.flatMap((words): Span[] => {
    if (words.length === 0) return [];
    const [from, to] = [words[0].start, words[words.length - 1].end];
    if (span.start < to && span.end > from) return [span];
    for (let start = name.text.indexOf(id, from); start >= 0 && start < to; start = name.text.indexOf(id, start + 1)) {
      const end = start + id.length;
      const leads = start === from || name.barred.some((prefix) => prefix.end === start);
      const begins = leads || (distinctive && !/^\d\d|^[a-z]{2}|^[A-Z]{2}/.test(name.text.slice(start - 1)));
      const counts = name.counters.some((counter) => counter.start < start && end <= counter.end);
      if (begins && !counts && !/^\d\d|^[a-z]{2}/i.test(name.text.slice(end - 1))) return [{ start, end }];
    }
    return [];
  });
}

/** The path with other text in some of its places. */
export function replaced({ path }: Name, changes: [Span, string][]): string {
  return changes
    .sort(([one], [other]) => other.start - one.start)
    .reduce((rest, [{ start, end }, text]) => rest.slice(0, start) + text + rest.slice(end), path);
}

/** The path with a star for the ID, which is alike for all the images of one kind. */
export function formOf(name: Name, span: IdSpan): string {
  const { group } = span;
  const places = group
    ? [group, ...placesOfId(name, span).filter((place) => !overlap(place, group))]
    : placesOfId(name, span);
  return replaced(
    name,
    places.map((place) => [place, '*']),
  );
}
