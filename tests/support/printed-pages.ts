// Exported documents as other programs print them, and where their words then lie.
import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findProgram, needProgram } from './outside';

export function program(context, name, ...words) {
  needProgram(context, findProgram(name), name);
  return execFileSync(name, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'], maxBuffer: 1e8 });
}

/** LibreOffice is slow to start, so it takes several files at once. Its profile is kept in `home`. */
export function convert(context, { home, folder }, format, files) {
  const profile = `-env:UserInstallation=${pathToFileURL(home)}`;
  program(context, 'soffice', profile, '--headless', '--convert-to', format, '--outdir', folder, ...files);
  return folder;
}

export function typeset(context, file, folder) {
  program(context, 'pdflatex', '-halt-on-error', '-interaction=batchmode', '-output-directory', folder, file);
  return join(folder, basename(file).replace(/tex$/, 'pdf'));
}

/** In points. Poppler's box for a word includes the font's ascent and descent, in which lines may touch. */
const [SLACK, INK_SHARE] = [0.3, 0.7];

function wordsOn(page) {
  return [...page.matchAll(/<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<\/word>/g)].map((match) => {
    const [left, top, right, bottom] = match.slice(1, 5).map(Number);
    const inset = ((1 - INK_SHARE) / 2) * Math.min(bottom - top, 14);
    return { text: match[5], left: left + SLACK, right: right - SLACK, top: top + inset, bottom: bottom - inset };
  });
}

/**
 * The words that lie on others, or reach into the margin: `margin` points at the sides, and up to 20 above and below.
 * Poppler drops the letters that are off the page, so there must be a margin.
 */
export function misplacedWords(context, file, margin) {
  const pages = program(context, 'pdftotext', '-bbox', file, '-').split('<page ').slice(1);
  return pages.flatMap((page, number) => {
    const [width, height] = /^width="(.*?)" height="(.*?)"/.exec(page).slice(1).map(Number);
    const words = wordsOn(page).sort((one, other) => one.top - other.top);
    const faults = words
      .filter(
        ({ left, right, top, bottom }) =>
          left < margin || right > width - margin || Math.min(top, height - bottom) < Math.min(margin, 20),
      )
      .map(({ text }) => `"${text}" leaves the page`);
    words.forEach((one, at) => {
      for (let next = at + 1; next < words.length && words[next].top < one.bottom; next++)
        if (one.left < words[next].right && words[next].left < one.right)
          faults.push(`"${one.text}" lies on "${words[next].text}"`);
    });
    return faults.map((fault) => `${basename(file)}, page ${number + 1}: ${fault}`);
  });
}
