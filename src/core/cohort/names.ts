// An image's path, taken apart for the search for its subject's ID.
import { withoutImageExtension } from '../formats/image-names';
import { labelledSubjects, withoutSharedFolders } from './subject-ids';
import { CONTRAST, IMAGE_WORD, MODULATED_PREFIX, OCCASION, POSITIONS, spansOf, WORD, type Span } from './vocabulary';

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
    const barred = [MODULATED_PREFIX, ...POSITIONS.map(({ pattern }) => pattern)].flatMap((one) => spansOf(text, one));
    return {
      path,
      text,
      levels: spansOf(text, /[^/]+/g).map(({ start, end }) =>
        words.filter((word) => word.start >= start && word.end <= end),
      ),
      barred,
      counters: [...spansOf(text, OCCASION), ...spansOf(text, CONTRAST)],
      imageWords: spansOf(text, IMAGE_WORD),
      namesTwo: labelledSubjects(text).size > 1 && barred.length === 0,
    };
  });
}

/** Where a rule finds the ID in a name. */
export type Rule = (name: Name) => Span | null;

export function textAt({ text }: Name, { start, end }: Span): string {
  return text.slice(start, end);
}

/** The places where a name gives the ID that stands at `span`: there, and again in other folders or the file. */
export function placesOfId(name: Name, span: Span): Span[] {
  const id = textAt(name, span);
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

export function replaced(text: string, spans: Span[], by: string): string {
  return spans.reduceRight((rest, { start, end }) => rest.slice(0, start) + by + rest.slice(end), text);
}
