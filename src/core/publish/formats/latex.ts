import type { PaperTable } from '../tables/paper-table';
import { printable } from './markup';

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
  return Array.from(printable(text).replace(/\s/g, ' ').normalize('NFC'), (character) => {
    const plain = /\p{Script=Greek}/u.test(character) ? character.normalize('NFKD')[0] : character;
    return REPLACEMENTS.get(plain) ?? character;
  }).join('');
}

/** pdfLaTeX stops at a letter that it does not know, so any such letter is set as its code. */
function fallbacks(body: string): string[] {
  const lines = [...new Set(body.match(/\P{ASCII}/gu))].map((letter) => {
    const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return `\\ifcsname u8:\\detokenize{${letter}}\\endcsname\\else\\DeclareUnicodeCharacter{${code}}{{[}U+${code}]}\\fi`;
  });
  return lines.length > 0 ? ['\\ifdefined\\pdftexversion', ...lines, '\\fi'] : [];
}

/** A text column with entries longer than this wraps. */
const LONGEST_LINE = 26;

function longtable({ name, caption, columns, rows }: PaperTable): string[] {
  const line = (cells: string[]): string => `${cells.map(latex).join(' & ')} \\\\`;
  const header = ['\\toprule', line(columns.map(({ title }) => title)), '\\midrule'];
  const wrapping = `>{\\raggedright\\arraybackslash}p{${columns.length > 9 ? 30 : 52}mm}`;
  const layout = columns.map(({ isText }, index) =>
    !isText ? 'r' : rows.some((row) => row[index].text.length > LONGEST_LINE) ? wrapping : 'l',
  );
  return [
    `\\begin{longtable}{${layout.join('')}}`,
    `\\caption{${latex(caption)}}\\label{tab:${name}} \\\\`,
    ...header,
    '\\endfirsthead',
    ...header,
    '\\endhead',
    '\\bottomrule',
    '\\endfoot',
    ...rows.map((row) => line(row.map(({ text }) => text))),
    '\\end{longtable}',
    '',
  ];
}

/** A whole document, whose tables can be copied out. Long tables run over pages. */
export function tablesLatex(tables: PaperTable[]): string {
  const body = tables.flatMap(longtable).join('\n');
  return [
    '\\documentclass{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage{lmodern,array,booktabs,longtable}',
    '\\usepackage[a4paper,margin=15mm]{geometry}',
    ...fallbacks(body),
    '\\setlength{\\LTcapwidth}{\\textwidth}',
    '\\setlength{\\tabcolsep}{3pt}',
    '\\begin{document}',
    '\\footnotesize',
    '',
    body,
    '\\end{document}',
    '',
  ].join('\n');
}
