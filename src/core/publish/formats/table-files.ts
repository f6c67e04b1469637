import writeExcelFile from 'write-excel-file/universal';
import { toCsv } from '../csv';
import { printable } from '../markup';
import type { PaperTable } from '../tables';

const LATEX: Partial<Record<string, string>> = {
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
  '³': '\\textsuperscript{3}',
};

function latex(text: string): string {
  return printable(text).replace(/[\\~^<>|"[\]*−³&%$#_{}]/g, (character) => LATEX[character] ?? `\\${character}`);
}

export function tableCsv({ columns, rows }: PaperTable, delimiter = ','): string {
  // The mark tells Excel that the file is UTF-8.
  return `\ufeff${toCsv(
    columns.map(({ title }) => title),
    rows.map((row) => row.map(({ value }) => value)),
    delimiter,
  )}`;
}

/** A whole document, whose tables can be copied out. Long tables run over pages. */
export function tablesLatex(tables: PaperTable[]): string {
  const line = (cells: string[]): string => `${cells.map(latex).join(' & ')} \\\\`;
  const body = tables.flatMap(({ name, caption, columns, rows }) => {
    const header = ['\\toprule', line(columns.map(({ title }) => title)), '\\midrule'];
    return [
      `\\begin{longtable}{${columns.map(({ isText }) => (isText ? 'l' : 'r')).join('')}}`,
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
  });
  return [
    '\\documentclass{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage{lmodern,booktabs,longtable}',
    '\\usepackage[a4paper,margin=15mm]{geometry}',
    '\\setlength{\\LTcapwidth}{\\textwidth}',
    '\\setlength{\\tabcolsep}{4pt}',
    '\\begin{document}',
    '\\footnotesize',
    '',
    ...body,
    '\\end{document}',
    '',
  ].join('\n');
}

/** A sheet per table, with the caption below it. Text is stored as text, never as a formula. */
export async function tablesXlsx(tables: PaperTable[]): Promise<Uint8Array> {
  const sheets = tables.map(({ name, caption, columns, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columns.map(({ title }, index) => ({
      width: 3 + rows.reduce((widest, row) => Math.max(widest, row[index].text.length), title.length),
    })),
    data: [
      columns.map(({ title, isText }) => ({
        value: title,
        fontWeight: 'bold' as const,
        align: isText ? ('left' as const) : ('right' as const),
      })),
      ...rows.map((row) => row.map(({ value }) => (typeof value === 'string' ? printable(value) : value))),
      [],
      [
        {
          value: printable(caption),
          wrap: true,
          columnSpan: columns.length,
          height: 110,
          alignVertical: 'top' as const,
        },
      ],
    ],
  }));
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}
