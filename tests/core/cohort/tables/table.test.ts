import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../src/contract/common/problem';
import { subjectsFromTable } from '../../../../src/core/cohort/tables/subjects-table';
import { parseTable } from '../../../../src/core/cohort/tables/table-text';
import { decodeText } from '../../../../src/core/cohort/tables/text';

const CLEAN = 'id,image1,image2,Größe\n007,a/1.nii,b/1.nii,1.5\n008,a/2.nii,b/2.nii,2\n009,a/3.nii,b/3.nii,3\n';
const read = (content) => subjectsFromTable(parseTable('t.csv', decodeText(Buffer.from(content)).text), (path) => path);

test('a clean table gives subjects whose IDs stay text', () => {
  expect(read(CLEAN)[0]).toEqual({
    id: '007',
    images: [
      { path: 'a/1.nii', volume: null },
      { path: 'b/1.nii', volume: null },
    ],
    values: { Größe: '1.5' },
  });
});

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['a Windows code page', Buffer.from(CLEAN, 'latin1')],
  ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ["Excel's separator line", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['a title and empty rows', `My study, 2026,,\n,,,\n${CLEAN.replace('\n008', '\n\n008')},,,\n`],
  ['other case and spaces in the header', CLEAN.replace('id,image1,image2', ' ID , Image 1,IMAGE_2')],
  ['an unnamed index column', CLEAN.replace(/^(?=\d)/gm, '1,').replace(/^/, ',')],
  ['a Markdown fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ['spaces', CLEAN.replaceAll(',', ' ')],
  [
    'columns lined up with spaces, below a title',
    `My study\n\n${CLEAN.replace(/([^,\n]+),/g, (_, cell) => `  ${cell.padEnd(9)}`)}`,
  ],
  [
    "R's write.table",
    CLEAN.replace(/[^,\n]+/g, '"$&"')
      .replaceAll(',', ' ')
      .replace(/^(?="00(\d))/gm, '"$1" '),
  ],
  ['totals and means at the foot', `${CLEAN}\nTotal,,,6.5\nMean (n = 3),,,2.17\nSD,,,0.76\n`],
  ['a mean without a label', `${CLEAN},,,2.17\n`],
  ['quotes', CLEAN.replace(/[^,\n]+/g, '"$&"')],
])('%s gives the same subjects', (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
});

test('the last subject is no row of totals, whatever their ID or group', () => {
  const ids = (text) => parseTable('t', text).rows.map(({ cells }) => cells[0]);
  expect(ids('id,age\nAB,30\nCD,40\nSD,35')).toEqual(['AB', 'CD', 'SD']);
  expect(ids('id,age\nS1,30\nS2,40\nSum3,70\nMean_01,35')).toHaveLength(4);
  expect(ids('sex,id\nM,1\nF,2\nM,3')).toHaveLength(3);
  expect(ids('id,age\n1,30\n2,40\n3,50\n,41')).toHaveLength(4);
  expect(parseTable('t', 'id,age\nAB,30\nSD,40\nMean,35\nSD,7').summaryLines).toEqual([4, 5]);
});

test('spaces separate columns beside decimal commas, and do not within CSV', () => {
  expect(parseTable('t', 'id age\nS1 34,5\nS2 35,5').rows[0].cells).toEqual(['S1', '34,5']);
  expect(parseTable('t', 'My study\nSubject ID,age\nsub 1,34\nsub 2,35').rows[0].cells).toEqual(['sub 1', '34']);
});

test.each([
  ['"a.nii,3"', { path: 'a.nii', volume: 2 }],
  ['a.nii,3', { path: 'a.nii', volume: 2 }],
  ['"a.img, 1 "', { path: 'a.img', volume: 0 }],
  ['a.nii.gz[0]', { path: 'a.nii.gz', volume: 0 }],
  ["stats+tlrc'[12]'", { path: 'stats+tlrc.HEAD', volume: 12 }],
  ['"[1],2/a[3].nii"', { path: '[1],2/a[3].nii', volume: null }],
])('%s picks its volume', (cell, image) => {
  expect(read(CLEAN.replace('a/1.nii', cell))[0].images[0]).toEqual(image);
});

test('a space that does not break is a space, except in a path', () => {
  expect(parseTable('t', 'site,image\nNew\u00a0York,a\u00a0b.nii').rows[0].cells).toEqual(['New York', 'a\u00a0b.nii']);
});

test('semicolons are found beside decimal commas', () => {
  expect(read(CLEAN.replaceAll(',', ';').replace('1.5', '1,5'))[0].values).toEqual({ Größe: '1,5' });
});

test.each([
  [CLEAN.replace('image2', 'second'), /no column "image2".*second/],
  [CLEAN.replace('009', '007'), /"007" is in rows 2 and 4/],
  [CLEAN.replace('b/2.nii', ''), /Row 3 has no image2/],
  [CLEAN.replace('1.5', '1,5'), /Row 2 has more cells/],
  [CLEAN.replace('Größe', 'ID'), /Two columns are named "ID"/],
  [CLEAN.replace('008', '"008'), /quotation mark/],
  [CLEAN.replaceAll(',', ' ').replace('a/2.nii', ''), /spaces, and row 3 has fewer cells/],
  [CLEAN.replace('a/1.nii', '"a.nii,0"'), /Row 2 names volume "a.nii,0"/],
  [CLEAN.replace('a/1.nii', 'a.nii[0..3]'), /Row 2 names volume/],
  ['id,image1,image2,volume1\n1,a.nii[0],b.nii,2', /Name only one/],
  ['id,image1,image2\n', /no rows/],
  ['', /no rows/],
])('a faulty table is refused with its cause: %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('altered bytes give subjects or an input error, never a crash', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(255))), fc.nat(CLEAN.length + 2), (changes, length) => {
      const bytes = Buffer.from(CLEAN);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        expect(read(bytes.subarray(0, length)).length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});
