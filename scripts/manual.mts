// The pages in docs/, as HTML for the app's Help.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Marked, type Token } from 'marked';
import type { Plugin } from 'vite';
import type { ManualPage } from '../src/renderer/help/manual-page.ts';

const DOCS = fileURLToPath(new URL('../docs', import.meta.url));
const MODULE = 'virtual:manual';
/** The order of the contents. A page that is not named here comes last. */
const GROUPS = {
  'First steps': ['app', 'inputs', 'pairing', 'results', 'export', 'privacy'],
  'Going further': ['formats', 'atlases', 'settings', 'priors', 'comparing', 'simulation', 'falff'],
  'Without the window': ['command-line', 'cluster', 'outputs'],
  Background: ['method', 'validation', 'performance', 'installing', 'packaging', 'architecture'],
};
const PICTURE_TYPES: Partial<Record<string, string>> = { '.png': 'png', '.jpg': 'jpeg', '.svg': 'svg+xml' };

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function plain(tokens: Token[]): string {
  return tokens
    .map((token) =>
      'tokens' in token && token.tokens ? plain(token.tokens) : 'text' in token ? String(token.text) : '',
    )
    .join('');
}

/** A heading's anchor as GitHub makes it, so that one link works in both places. */
function anchorOf(title: string, earlier: string[]): string {
  const stem = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
  let anchor = stem;
  for (let repeat = 1; earlier.includes(anchor); repeat++) anchor = `${stem}-${repeat}`;
  return anchor;
}

/** Links to other pages become `#page/anchor`. The app opens nothing else, so other links become their text. */
export function renderPage(name: string, markdown: string): Omit<ManualPage, 'group'> {
  const headings: ManualPage['headings'] = [];
  const marked = new Marked({
    renderer: {
      html: ({ text }) => (text.startsWith('<!--') ? '' : /^<br ?\/?>$/.test(text) ? '<br>' : escaped(text)),
      heading({ tokens, depth }) {
        const title = plain(tokens);
        const earlier = headings.map((heading) => heading.anchor);
        const anchor = anchorOf(title, earlier);
        headings.push({ title, anchor, depth });
        return `<h${depth} data-anchor="${anchor}" tabindex="-1">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens, text }) {
        const label = this.parser.parseInline(tokens);
        const target = /^(?:(?:\.\/)?([\w-]+)\.md)?(?:#(.*))?$/.exec(href);
        if (target) return `<a href="#${target.at(1) ?? name}/${escaped(target.at(2) ?? '')}">${label}</a>`;
        return /^https?:/.test(href) && href !== text ? `${label} (${escaped(href)})` : label;
      },
      image({ href, text }) {
        const [file, type] = [join(DOCS, href), PICTURE_TYPES[extname(href)]];
        if (type === undefined || !existsSync(file)) return escaped(text);
        return `<img alt="${escaped(text)}" src="data:image/${type};base64,${readFileSync(file, 'base64')}">`;
      },
    },
  });
  const html = marked.parse(markdown, { async: false });
  return { name, title: headings.at(0)?.title ?? name, headings, html };
}

export function readManual(): ManualPage[] {
  const names = readdirSync(DOCS).flatMap((file) => (file.endsWith('.md') ? [file.slice(0, -3)] : []));
  const unplaced = names.filter((name) => !Object.values(GROUPS).flat().includes(name)).sort();
  return Object.entries({ ...GROUPS, More: unplaced }).flatMap(([group, members]) =>
    members
      .filter((name) => names.includes(name))
      .map((name) => ({ group, ...renderPage(name, readFileSync(join(DOCS, `${name}.md`), 'utf8')) })),
  );
}

export function manualPlugin(): Plugin {
  return {
    name: 'tcgp-manual',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(readManual())};` : null),
  };
}
