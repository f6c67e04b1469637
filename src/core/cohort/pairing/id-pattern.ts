// Patterns such as smwp1{id}.nii, by which the user says where the ID stands.
import { withoutImageExtension } from '../../formats/image-names';
import { spread } from '../lists';
import { placesOfId, replaced, type IdSpan, type Name, type Rule } from './names';
import { overlap, spansOf, WORD, CONTRAST, OCCASION, type Span } from './vocabulary';

const ID = '{id}';
const GROUP = '{group}';
/** Each one multiplies the ways in which a name can be tried. */
const MOST_STARS = 12;

/** What is wrong with a pattern, if anything. */
export function patternFault(pattern: string): string | undefined {
  if (!pattern.includes(ID)) return `The pattern must hold ${ID} where the subject's ID stands.`;
  if (/\*\{id\}|\{id\}\*/.test(pattern)) return `Put the text that borders the ID between * and ${ID}.`;
  return (pattern.match(/\*+/g) ?? []).length > MOST_STARS ? `Use at most ${MOST_STARS} stars.` : undefined;
}

function compile(pattern: string, id: string, star = '[^/]*?'): RegExp {
  const pieces = withoutImageExtension(
    pattern
      .trim()
      .replaceAll('\\', '/')
      .replace(/^\.?\//, '')
      .normalize('NFC'),
  ).split(/(\{id\}|\{group\}|\*\*\/|\*+)/);
  const source = pieces.map((piece, at) => {
    if (piece === ID) return at === pieces.indexOf(ID) ? `(?<id>${id})` : '\\k<id>';
    if (piece === GROUP) return at === pieces.indexOf(GROUP) ? '(?<group>[^/]+)' : '\\k<group>';
    if (piece === '**/') return '(?:[^/]+/)*';
    if (piece.startsWith('*')) return star;
    // macOS may store an accent apart from its letter.
    return piece
      .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
      .replace(/\P{ASCII}/gu, (letter) => `(?:${letter}|${letter.normalize('NFD')})`);
  });
  return new RegExp(`(?<=^|/)${source.join('')}$`, 'd');
}

function ruleOf(expression: RegExp, above: string): Rule {
  return ({ text }) => {
    const found: Partial<Record<string, [number, number]>> = expression.exec(above + text)?.indices?.groups ?? {};
    const [id, group] = [found.id, found.group].map((place) =>
      place && place[0] >= above.length ? { start: place[0] - above.length, end: place[1] - above.length } : undefined,
    );
    return id ? { ...id, group } : null;
  };
}

/**
 * A pattern fits the end of a path, whatever the image's extension. Beside a star the ID may be short or long, so there
 * is a rule for each. `above` is the folders that the names share, which a pattern may begin with.
 */
export function patternRules(pattern: string, names: Name[], above: string): Rule[] {
  const ids = pattern.includes('*') ? ['[^/]+', '[^/]+?'] : ['[^/]+'];
  const rules = (lead: string): Rule[] => ids.map((id) => ruleOf(compile(pattern, id), lead));
  return names.some(rules('')[0]) ? rules('') : rules(above);
}

/** The pattern for an ID that is marked in one name. Words that differ between subjects become stars. */
export function patternFor(name: Name, span: IdSpan, names: Name[]): string {
  const { text } = name;
  const groups = span.group ? [span.group] : [];
  const from = span.group?.start ?? text.lastIndexOf('/', span.start) + 1;
  const places = placesOfId(name, span).filter(({ start }) => start >= from);
  const kept = [...groups, ...places, ...name.imageWords, ...spansOf(text, CONTRAST)];
  const words = spansOf(text, WORD).filter((word) => word.start >= from && !kept.some((one) => overlap(word, one)));
  const each = (spans: Span[], token: string): [Span, string][] => spans.map((one) => [one, token]);
  const written = (stars: Span[]): string =>
    replaced(name, [...each(groups, GROUP), ...each(places, ID), ...each(stars, '*')]).slice(from);
  const sample = [name, ...spread(names, 2000)];
  const reach = (stars: Span[]): number => {
    const expression = compile(written(stars), '[^/]+', WORD.source);
    return new Set(sample.map((other) => expression.exec(other.text)?.groups?.id)).add(undefined).size - 1;
  };
  const occasions = spansOf(text, OCCASION);
  const stars = words.reduce((starred, word) => {
    const fewer = starred.filter((other) => other !== word);
    const tolerance = occasions.some((one) => overlap(word, one)) ? 1 : 0.9;
    return reach(fewer) >= tolerance * reach(starred) ? fewer : starred;
  }, words);
  return written(stars);
}
