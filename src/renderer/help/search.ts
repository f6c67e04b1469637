// Ranked search of the manual. It works on the HTML that the build made, so it needs no DOM.
import MiniSearch, { type SearchResult } from 'minisearch';
import type { ManualPage } from './manual-page';

/** A page's best section for a query. */
export interface Hit {
  page: string;
  title: string;
  anchor: string;
  /** Empty at the top of the page. */
  heading: string;
  /** The stems that matched, for `marked`. */
  terms: string[];
  /** HTML. */
  excerpt: string;
}

interface Section extends Pick<Hit, 'page' | 'title' | 'anchor' | 'heading'> {
  id: number;
  group: string;
  topic: string;
  /** Without tags, and with its entities. */
  text: string;
}

const MOST_HITS = 10;
const EXCERPT_WORDS = { before: 5, all: 18 };
const TAG_ENTITY_OR_WORD = /<[^>]*>|&#?\w+;|[\p{L}\p{N}]+/gu;
const FILLERS = new Set('a an and are can do does for how i in is it my of on or the to what with'.split(' '));
/** Words that readers bring, by the word that the manual uses. */
const SYNONYMS = {
  privacy: 'anonymous anonymised anonymized anonymity confidential gdpr hipaa',
  cite: 'citation bibtex',
  covariate: 'confound confounder regressor',
  analyse: 'analyze',
  colour: 'color',
  grey: 'gray',
};

/** Enough to find "sharing" by "share". */
const stem = (word: string): string => word.toLowerCase().replace(/(?<=\p{L}{3})(ing|ed|es|e|(?<!s)s)$/u, '');
const wordsOf = (html: string): string[] =>
  (html.match(TAG_ENTITY_OR_WORD) ?? []).filter((part) => !/^[<&]/.test(part));
const USUAL_WORDS = new Map(
  Object.entries(SYNONYMS).flatMap(([usual, others]) => others.split(' ').map((other) => [stem(other), usual])),
);

export function marked(html: string, terms: string[]): string {
  return html.replace(TAG_ENTITY_OR_WORD, (part) => (terms.includes(stem(part)) ? `<mark>${part}</mark>` : part));
}

function sectionsOf({ name, title, group, topic, headings, html }: ManualPage): Omit<Section, 'id'>[] {
  const bodies = html.split(/<h\d data-anchor=.*?<\/h\d>/).slice(1);
  return headings.map(({ anchor, title: heading, depth }, at) => ({
    page: name,
    title,
    group,
    topic,
    anchor,
    heading: depth > 1 ? heading : '',
    text: bodies[at].replace(/<\/t[dh]>\s*(?=<t[dh])/g, ' · ').replace(/<[^>]*>/g, ''),
  }));
}

function excerptOf(text: string, terms: string[]): string {
  const words = text.trim().split(/\s+/);
  const first = words.findIndex((word) => marked(word, terms) !== word);
  const start = Math.max(0, first - EXCERPT_WORDS.before);
  const end = start + EXCERPT_WORDS.all;
  return marked(`${start > 0 ? '… ' : ''}${words.slice(start, end).join(' ')}${end < words.length ? ' …' : ''}`, terms);
}

export function searcherOf(pages: ManualPage[]): (query: string) => Hit[] {
  const sections = pages.flatMap(sectionsOf).map((section, id): Section => ({ ...section, id }));
  const sectionOf = (id: unknown): Section => sections[Number(id)];
  const index = new MiniSearch<Section>({
    fields: ['title', 'topic', 'heading', 'text'],
    tokenize: wordsOf,
    processTerm: (word) => (FILLERS.has(word.toLowerCase()) ? null : stem(word)),
    searchOptions: {
      boost: { title: 3, topic: 3, heading: 2 },
      // Most readers are users, and not contributors.
      boostDocument: (id) => (sectionOf(id).group === 'Contributing' ? 0.4 : 1),
      prefix: (term) => term.length > 4,
    },
  });
  index.addAll(sections);

  function matches(query: string): SearchResult[] {
    const queries = wordsOf(query)
      .filter((word) => !FILLERS.has(word.toLowerCase()))
      .map((word) => ({ combineWith: 'OR' as const, queries: [word, USUAL_WORDS.get(stem(word)) ?? ''] }));
    // Half a word, a slip of the keys or a word too many is forgiven only where nothing fits better.
    const attempts = [
      { combineWith: 'AND' },
      { combineWith: 'AND', prefix: true },
      { combineWith: 'AND', fuzzy: (term: string) => term.length > 5 && 0.2 },
      { combineWith: 'OR' },
    ] as const;
    return attempts.map((options) => index.search({ ...options, queries })).find(({ length }) => length > 0) ?? [];
  }

  return (query) =>
    matches(query)
      .map(({ id, terms }) => ({ ...sectionOf(id), terms }))
      .filter(({ page }, at, all) => all.findIndex((other) => other.page === page) === at)
      .slice(0, MOST_HITS)
      .map(({ page, title, anchor, heading, text, terms }) => ({
        page,
        title,
        anchor,
        heading,
        terms,
        excerpt: excerptOf(text, terms),
      }));
}
