import type { Part } from '../report';
import type { PaperTable } from '../tables/paper-table';
import type { PublishingAssets } from './assets';
import { markup, Markup, splitCaption } from './markup';
import { FONT_FAMILY, fontFace, sceneSvg } from './svg';

const STYLE = new Markup(`
body { font: 15px/1.5 ${FONT_FAMILY}; color: #1c2430; max-width: 58rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; margin-bottom: 0; } h2 { font-size: 1.2rem; margin-top: 2rem; }
.lead { font-size: 1.15rem; } .item { display: list-item; margin: 0.2rem 0 0.2rem 1.2rem; }
.warning { background: #fff4dc; border-left: 4px solid #c77700; padding: 0.5rem 0.8rem; }
figure { margin: 1.6rem 0; break-inside: avoid; } svg { width: 100%; height: auto; max-height: 64rem; display: block; }
figcaption, .notes { color: #4c5666; font-size: 0.87rem; margin: 0.4rem 0; } .caption { margin: 1.6rem 0 0.4rem; }
.section { margin-top: 3rem; padding-top: 1.5rem; border-top: 1px solid #c4cad3; break-before: page; }
table { width: 100%; font-size: 0.9rem; }
`);

function captionHtml(caption: string): Markup {
  const { label, rest } = splitCaption(caption);
  return markup`${label !== '' && markup`<strong>${label}</strong> `}${rest}`;
}

/** Styled inline, so that it keeps its rules when it is pasted into Word. */
export function tableHtml({ caption, notes, columns, rows }: PaperTable): Markup {
  const style = (column: number, rules: string): string =>
    `padding: 2pt 5pt; text-align: ${columns[column].isText ? 'left' : 'right'}; ${rules}`;
  const header = columns.map(
    ({ title }, column) =>
      markup`<th style="${style(column, 'border-top: 1pt solid; border-bottom: 0.5pt solid')}">${title}</th>`,
  );
  const body = rows.map(
    (row, index) =>
      markup`<tr>${row.map(({ text }, column) => markup`<td style="${style(column, index === rows.length - 1 ? 'border-bottom: 1pt solid' : '')}">${text}</td>`)}</tr>`,
  );
  return markup`<p class="caption">${captionHtml(caption)}</p><table style="border-collapse: collapse"><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table><p class="notes">${notes}</p>`;
}

function partHtml(part: Part, assets: PublishingAssets): Markup {
  if (part.kind === 'table') return tableHtml(part.table);
  if (part.kind === 'figure')
    return markup`<figure>${sceneSvg(part.scene, part.caption, assets, { withFont: false })}<figcaption>${captionHtml(part.caption)}</figcaption></figure>`;
  if (part.kind === 'title' || part.kind === 'section') return markup`<h1 class="${part.kind}">${part.text}</h1>`;
  const topic = part.topic !== undefined && markup`<strong>${part.topic}.</strong> `;
  return part.kind === 'heading'
    ? markup`<h2>${part.text}</h2>`
    : markup`<p class="${part.kind}">${topic}${part.text}</p>`;
}

/** One self-contained page. It loads nothing and runs no script. */
export function documentHtml(parts: Part[], assets: PublishingAssets): string {
  const [title] = parts.flatMap((part) => (part.kind === 'title' ? [part.text] : []));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}${fontFace(assets)}</style></head><body>
${parts.map((part) => markup`${partHtml(part, assets)}\n`)}</body></html>
`.text;
}
