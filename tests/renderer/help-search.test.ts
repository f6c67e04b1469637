import { expect, test } from 'vitest';
import { readManual, renderPage } from '../../scripts/manual.mts';
import { marked, searcherOf } from '../../src/renderer/help/search';

const search = searcherOf(readManual());

test.each([
  ['safe', 'privacy'],
  ['anonymous', 'privacy'],
  ['share', 'privacy'],
  ['Is it safe to share my results?', 'privacy'],
  ['citation', 'results'],
  ['slurm', 'slurm'],
  ['slu', 'slurm'],
  ['probabilstic atlas', 'atlases'],
  ['gray matter', 'covariate-image'],
])('"%s" puts the page %s first', (query, page) => {
  expect(search(query)[0].page).toBe(page);
});

test('a hit names its section, and its excerpt marks the word', () => {
  expect(search('citation')[0]).toMatchObject({
    anchor: 'what-to-report',
    excerpt: expect.stringContaining('<mark>Cite</mark>'),
  });
  const pages = search('mask').map(({ page }) => page);
  expect([new Set(pages).size, pages.length]).toEqual([10, 10]);
});

test.each(['', 'the', '<', 'xylophone', '(['])('"%s" finds nothing', (query) => {
  expect(search(query)).toEqual([]);
});

test('marking leaves tags and entities whole, and text stays text', () => {
  const page = renderPage('docs/start/a.md', '# A\n\nThe [amp](#amp) & `<img>` of sharing.');
  expect(marked(page.html, ['amp', 'href', 'shar'])).toContain(
    '<a href="#a/amp"><mark>amp</mark></a> &amp; <code>&lt;img&gt;</code> of <mark>sharing</mark>.',
  );
  const [{ excerpt }] = searcherOf([{ ...page, group: '', topic: '' }])('share');
  expect(excerpt).toBe('The amp &amp; &lt;img&gt; of <mark>sharing</mark>.');
});

test.each(['family-wise', 'multiple comparisons', 'MCMC', 'nuisance', 'ROI', 'confidence interval'])(
  'the field\'s term "%s" leads to the glossary and to a page that uses it',
  (term) => {
    const pages = search(term).map(({ page }) => page);
    expect(pages).toContain('glossary');
    expect(pages.length).toBeGreaterThan(1);
  },
);
