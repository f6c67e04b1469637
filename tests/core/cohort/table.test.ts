import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/contract/problem';
import { subjectsFromTable } from '../../../src/core/cohort/subjects-table';
import { parseTable } from '../../../src/core/cohort/table';
import { decodeText } from '../../../src/core/cohort/text';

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
  ['quotes', CLEAN.replace(/[^,\n]+/g, '"$&"')],
])('%s gives the same subjects', (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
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
