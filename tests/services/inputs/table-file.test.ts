import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { InputError } from '../../../src/contract/common/problem';
import { subjectsFromTable } from '../../../src/core/cohort/tables/subjects-table';
import { parseNumber, ungrouped } from '../../../src/core/numeric/number-text';
import { readTable } from '../../../src/services/inputs/table-file';
import { range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { causes, put } from '../../support/small-study';
import { TCGP } from '../../support/study-files';

const scratch = scratchFolders();
const CELLS = [
  ['id', 'age', 'site'],
  ['007', '34.3', 'Zürich'],
  ['8', '', 'Lyon'],
  ['009', '40', '–'],
];
const CSV = CELLS.map((row) => row.join()).join('\n');
const SHEET = 'xl/worksheets/sheet1.xml';
const read = (content) => readTable(put(scratch(), 'table', content));
const cellsOf = ({ table }) => [table.columns, ...table.rows.map(({ cells }) => cells)];

let workbook;
beforeAll(async () => {
  const rows = CELLS.map((row) => row.map((cell) => (/^[1-9]/.test(cell) ? Number(cell) : cell || null)));
  workbook = await writeWorkbook(rows).toBuffer();
});

function withSheet(edit, options) {
  const parts = unzipSync(workbook);
  return Buffer.from(zipSync({ ...parts, [SHEET]: strToU8(edit(Buffer.from(parts[SHEET]).toString())) }, options));
}

test.each([
  ['a title as wide as half the table', `Exported by,REDCap\n${CSV}`],
  ["Excel's way to keep zeros", CSV.replace('007', '="007"')],
  ['a million empty rows at the end', `${CSV}\n${',,\n'.repeat(2 ** 20)}`],
  ["DOS's end mark", `${CSV}\r\n\u001a`],
])('%s changes nothing', async (_, content) => {
  const result = await read(content);
  expect([cellsOf(result), result.problems]).toEqual([CELLS, []]);
});

test('a guessed code page and a row that has lost a separator are warned of', async () => {
  const guessed = await read(Buffer.from(CSV.replace('–', '\x96'), 'latin1'));
  expect([cellsOf(guessed), causes(guessed.table.problems, 'warning')]).toEqual([CELLS, expect.stringMatching(/1252/)]);
  expect(causes((await read(CSV.replace(',,', ','))).problems, 'warning')).toMatch(/Row 3 has more or fewer cells/);
});

test('a row of units is no subject', async () => {
  const { table } = await read('participant_id,image1,image2,age,icv\n,,,years,ml\nsub-1,a,b,30,1400\n');
  expect(subjectsFromTable(table, String).map(({ id }) => id)).toEqual(['sub-1']);
});

test('numbers are read as any of these countries writes them', () => {
  const cents = fc.array(fc.integer({ min: -1e10, max: 1e10 }));
  const locale = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE', 'ja-JP-u-nu-fullwide');
  fc.assert(
    fc.property(cents, locale, (some, name) => {
      const numbers = [...some, 123_456_789].map((value) => value / 100);
      const { format } = new Intl.NumberFormat(name);
      expect(ungrouped(numbers.map(format)).map(parseNumber)).toEqual(numbers);
    }),
  );
});

test('a workbook gives its cells, stored or compressed, without the noise of binary fractions', async () => {
  for (const level of [0, 6])
    expect(cellsOf(await read(withSheet((xml) => xml.replace('34.3', '34.299999999999997'), { level })))).toEqual(
      CELLS,
    );
});

test('hidden sheets and a cover sheet are passed over, and the choice is told', async (context) => {
  const file = join(scratch(), 'book.xlsx');
  const code = `
import importlib.util, io, zipfile
result = importlib.util.find_spec("openpyxl") is not None
if result:
    import openpyxl; book = openpyxl.Workbook(); book.active.append(["About this study"])
    for name, rows in [("Old", [["id", "age"], [1, 2]]), ("Data", data["cells"])]:
        sheet = book.create_sheet(name)
        for row in rows: sheet.append(row)
    book["Old"].sheet_state = "hidden"
    zipfile.ZIP64_LIMIT = 10; book.save(data["file"])`;
  context.skip(!python(context, code, { file, cells: CELLS }), 'needs openpyxl');
  const result = await readTable(file);
  expect([cellsOf(result), causes(result.problems, 'note')]).toEqual([
    CELLS,
    'The sheet "Data" is read, and not "Sheet".',
  ]);
});

test('a workbook that is cut or altered gives its own cells or an input error, never others', async () => {
  const folder = scratch();
  const books = [workbook, withSheet(String, { level: 0 })];
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.nat(1), fc.nat(), changes, async (which, length, edits) => {
      const bytes = Buffer.from(books[which]);
      const cut = put(folder, 'cut.xlsx', bytes.subarray(0, length % (bytes.length - 2)));
      await expect(readTable(cut)).rejects.toBeInstanceOf(InputError);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      const outcome = await readTable(put(folder, 'altered.xlsx', bytes)).then(cellsOf, (error) => error);
      if (!(outcome instanceof InputError)) expect(outcome).toEqual(CELLS);
    }),
    { numRuns: 200 },
  );
});

test('a sound archive around altered XML gives a table or an input error', async () => {
  const file = join(scratch(), 'altered.xlsx');
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...'<>/"= 9ZZ&', '99999999', '')), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const alter = (xml, [at, text]) => xml.slice(0, at % xml.length) + text + xml.slice((at % xml.length) + 1);
      put(
        file,
        '',
        withSheet((xml) => changes.reduce(alter, xml), { level: 0 }),
      );
      const outcome = await readTable(file).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(outcome.table.rows.length).toBeGreaterThan(0);
    }),
    { numRuns: 150 },
  );
});

/** The sheet's entry in the archive's list, made to claim another size. */
function claiming(book, size) {
  book.writeUInt32LE(size, book.lastIndexOf(SHEET) - 46 + 24);
  return book;
}

test.each([
  ['too many rows', () => `id\n${'1\n'.repeat(100_001)}`, /100,000 rows/],
  ['a workbook that unpacks to gigabytes', () => claiming(withSheet(String), 4e9), /100 MB once unpacked/],
  [
    'a workbook that hides its size',
    () =>
      claiming(
        withSheet((xml) => xml + ' '.repeat(1e6)),
        900,
      ),
    /damaged/,
  ],
  ['a cell in the far corner', () => withSheet((xml) => xml.replace('r="C4"', 'r="XFD99999"')), /5,000,000 cells/],
  ['a row beyond the last', () => withSheet((xml) => xml.replace('<row r="4"', '<row r="4e9"')), /100,000 rows/],
  ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old Excel workbook/],
])('%s is refused', async (_, content, cause) => {
  await expect(read(content())).rejects.toThrow(cause);
});

test('a table past the size limit is refused unread', async () => {
  const file = put(scratch(), 'huge.csv', CSV);
  truncateSync(file, 5e9);
  await expect(readTable(file)).rejects.toThrow(/the limit is 50 MB/);
});

test('the largest table that has to be read to be refused takes under 200 MB', () => {
  const folder = scratch();
  const file = put(folder, 'wide.csv', Buffer.alloc(49.9e6, `${range(999).fill(1).join()}\n`));
  const report = `process.on('exit', () => require('node:fs').writeFileSync(__filename + '.peak', String(process.resourceUsage().maxRSS)))`;
  const hook = put(folder, 'hook.cjs', report);
  const check = () =>
    execFileSync(process.execPath, ['-r', hook, TCGP, 'check', '--subjects', file], { stdio: 'pipe' });
  expect(check).toThrow(/5,000,000 cells/);
  expect(1024 * Number(readFileSync(`${hook}.peak`, 'utf8'))).toBeLessThan(200e6);
});
