// The pages in docs/, as HTML for the app's Help.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Marked, type Token } from 'marked';
import type { Plugin } from 'vite';
import type { ManualPage } from '../src/renderer/help/manual-page.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MODULE = 'virtual:manual';
/** The folders of docs/, in the order of the contents. */
const GROUPS = {
  start: 'Getting started',
  'how-to': 'How to',
  method: 'Method',
  reference: 'Reference',
  contributing: 'Contributing',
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

/**
 * `path` is the page's, from the project's root. Links to other pages become `#page/anchor`, so no two pages may share
 * a file name. The app opens nothing else, so other links become their text.
 */
export function renderPage(path: string, markdown: string): Omit<ManualPage, 'group' | 'topic'> {
  const name = basename(path, '.md');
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
        const target = /^(?:(?:\.\.\/[\w-]+\/)?([\w-]+)\.md)?(?:#(.*))?$/.exec(href);
        if (target) return `<a href="#${target.at(1) ?? name}/${escaped(target.at(2) ?? '')}">${label}</a>`;
        return /^https?:/.test(href) && href !== text ? `${label} (${escaped(href)})` : label;
      },
      image({ href, text }) {
        const [file, type] = [join(ROOT, path, '..', href), PICTURE_TYPES[extname(href)]];
        if (type === undefined || !existsSync(file)) return escaped(text);
        return `<img alt="${escaped(text)}" src="data:image/${type};base64,${readFileSync(file, 'base64')}">`;
      },
    },
  });
  const html = marked.parse(markdown, { async: false });
  return { name, title: headings.at(0)?.title ?? name, headings, html };
}

/** Every page in each folder, in the order of the README's table. A page that the table lacks comes last. */
export function readManual(): ManualPage[] {
  const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');
  const readme = read('README.md');
  const rank = (path: string): number => (readme.includes(path) ? readme.lastIndexOf(path) : readme.length);
  const topicOf = (path: string): string => /^[^|\n]*\|([^|\n]*)\|/.exec(readme.slice(rank(path)))?.[1].trim() ?? '';
  return Object.entries(GROUPS).flatMap(([folder, group]) =>
    readdirSync(join(ROOT, 'docs', folder))
      .flatMap((file) => (file.endsWith('.md') ? [`docs/${folder}/${file}`] : []))
      .sort((a, b) => rank(a) - rank(b))
      .map((path) => ({ group, topic: topicOf(path), ...renderPage(path, read(path)) })),
  );
}

export function manualPlugin(): Plugin {
  return {
    name: 'tcgp-manual',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(readManual())};` : null),
  };
}
