import { sum } from '../../numeric/arrays';
import type { PaperTable } from '../tables/paper-table';
import { partWord, type Measure } from '../wrap-text';
import { printable } from './markup';
import { COLUMN_GAP, layOutTable, printedRows } from './table-layout';

const SMALL_GREEK =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega';
const CAPITAL_GREEK = 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega';

function greek(names: string, first: string): [string, string][] {
  return names.split(' ').map((name, index) => [
    String.fromCharCode(first.charCodeAt(0) + index),
    // TeX has no name for a letter that looks Latin.
    name.length > 1 ? `$\\${name}$` : name,
  ]);
}

const REPLACEMENTS = new Map([
  ...Array.from('&%$#_{}', (character): [string, string] => [character, `\\${character}`]),
  ...Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    '"': '\\textquotedbl{}',
    '[': '{[}',
    ']': '{]}',
    '*': '{*}',
    '−': '$-$',
    '≤': '$\\le$',
    '≥': '$\\ge$',
    '†': '\\textsuperscript{\\dag}',
    '\u00a0': '~',
    '≈': '$\\approx$',
    '′': "$'$",
    '∆': '$\\Delta$',
    '⁺': '\\textsuperscript{+}',
    '⁻': '\\textsuperscript{$-$}',
  }),
  ...Array.from('⁰¹²³⁴⁵⁶⁷⁸⁹', (raised, digit): [string, string] => [raised, `\\textsuperscript{${digit}}`]),
  ...Array.from('₀₁₂₃₄₅₆₇₈₉', (lowered, digit): [string, string] => [lowered, `\\textsubscript{${digit}}`]),
  ...greek(SMALL_GREEK, 'α'),
  ...greek(CAPITAL_GREEK, 'Α'),
]);

function latex(text: string): string {
  return Array.from(
    printable(text)
      .replace(/[^\S\u00a0]/g, ' ')
      .normalize('NFC'),
    (character) => {
      const plain = /\p{Script=Greek}/u.test(character) ? character.normalize('NFKD')[0] : character;
      return REPLACEMENTS.get(plain) ?? character;
    },
  ).join('');
}

/** pdfLaTeX stops at a letter that it does not know, so any such letter is set as its code. */
function fallbacks(body: string): string[] {
  const lines = [...new Set(body.match(/\P{ASCII}/gu))].map((letter) => {
    const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return `\\ifcsname u8:\\detokenize{${letter}}\\endcsname\\else\\DeclareUnicodeCharacter{${code}}{{[}U+${code}]}\\fi`;
  });
  return lines.length > 0 ? ['\\ifdefined\\pdftexversion', ...lines, '\\fi'] : [];
}

/** In points: the text's width on A4 with side margins of 15 mm, less a little, and the tables' type. */
const [WIDTH, FONT_SIZE] = [508, 8];

/** Upper bounds on the widths of Latin Modern's letters at this size. Any other letter may be set as its code. */
const LETTER_WIDTHS: [RegExp, number][] = [
  [/[\s.,:;'!il]/, 0.36],
  [/[()fjrst-]/, 0.44],
  [/[\dacegoz]/, 0.54],
  [/[mMW]/, 1.1],
  [/[\p{Lu}w−<>%=+&#@_≤≥]/u, 0.86],
  [/[\u0021-\u03ff\u2010-\u209f]/, 0.6],
];

const measure: Measure = (text) =>
  sum(Array.from(text, (letter) => LETTER_WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 5));

/** TeX does not part a name that it cannot hyphenate, so one wider than `width` font sizes is told where it may. */
function breakable(text: string, width: number): string {
  const words = text.split(' ').map((word) => partWord(word, width, measure).map(latex).join('\\allowbreak{}'));
  // An empty box first, since TeX drops an indent at the start of a cell.
  return (text.startsWith('\u00a0') ? '\\mbox{}' : '') + words.join(' ');
}

function longtable(table: PaperTable): string[] {
  const { name, caption, notes, columns } = table;
  const [titles, ...rows] = printedRows(table);
  const { fontSize, widths } = layOutTable(table, WIDTH, FONT_SIZE, [measure, measure]);
  const room = widths.map((width) => width - COLUMN_GAP * fontSize);
  const line = (cells: string[]): string =>
    `${cells.map((cell, at) => breakable(cell, room[at] / fontSize)).join(' & ')} \\\\`;
  const header = ['\\toprule', line(titles), '\\midrule'];
  const layout = columns.map(
    ({ isText }, at) => `>{\\ragged${isText ? 'right' : 'left'}\\arraybackslash}p{${room[at].toFixed(1)}pt}`,
  );
  return [
    `{\\fontsize{${fontSize}}{${(1.25 * fontSize).toFixed(1)}}\\selectfont\\setlength{\\tabcolsep}{${((COLUMN_GAP * fontSize) / 2).toFixed(2)}pt}`,
    `\\begin{longtable}{${layout.join('')}}`,
    `\\caption{${breakable(caption, 40)}}\\label{tab:${name}} \\\\`,
    ...header,
    '\\endfirsthead',
    ...header,
    '\\endhead',
    '\\bottomrule',
    '\\endfoot',
    ...rows.map(line),
    '\\end{longtable}',
    `\\noindent ${breakable(notes, 40)}\\par}`,
    '',
  ];
}

/** A whole document, whose tables can be copied out. Long tables run over pages. `lead` holds for them all. */
export function tablesLatex(tables: PaperTable[], lead = ''): string {
  const body = [`\\noindent{\\footnotesize ${breakable(lead, 40)}\\par}`, '', ...tables.flatMap(longtable)].join('\n');
  return [
    '\\documentclass{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage{lmodern,array,booktabs,longtable}',
    '\\usepackage[a4paper,hmargin=15mm,vmargin=22mm]{geometry}',
    ...fallbacks(body),
    '\\setlength{\\LTcapwidth}{\\textwidth}',
    '\\setlength{\\LTpost}{3pt}',
    '\\hyphenpenalty=10000',
    '\\sloppy',
    '\\begin{document}',
    '',
    body,
    '\\end{document}',
    '',
  ].join('\n');
}
