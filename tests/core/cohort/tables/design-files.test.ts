import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../src/contract/common/problem';
import { designFileCells } from '../../../../src/core/cohort/tables/design-files';
import { namedIdColumn, tableFromCells } from '../../../../src/core/cohort/tables/table';

const FSGD =
  '# by hand\r\nGroupDescriptorFile 1\r\nClass F\r\nClass M plus\r\nVariables Age IQ\r\nInput s1 F 30 99\r\n#Input s9 F 1 1\r\nInput  s2\tM 41.5 120\r\n';
const MATRIX = '/NumWaves\t2\n/NumPoints\t3\n/PPheights 1 4\n\n/Matrix\n1.0e+00\t-2\t\n1 0\n1 2.5\n';
const read = (text) => tableFromCells('file', designFileCells('file', text));

test('an FSGD file gives its subjects, classes and variables, each with its line', () => {
  const { columns, rows } = read(FSGD);
  expect([columns, namedIdColumn(columns)]).toEqual([['fsid', 'Class', 'Age', 'IQ'], 'fsid']);
  expect(rows).toEqual([
    { line: 6, cells: ['s1', 'F', '30', '99'] },
    { line: 8, cells: ['s2', 'M', '41.5', '120'] },
  ]);
  expect(() => read(FSGD.replace(' 120', ''))).toThrow(/Line 8/);
});

test("FSL's design matrix gives a row for each volume", () => {
  const { columns, rows } = read(MATRIX);
  expect([columns, rows.map(({ cells }) => cells.map(Number))]).toEqual([
    ['EV1', 'EV2'],
    [
      [1, -2],
      [1, 0],
      [1, 2.5],
    ],
  ]);
  expect(() => read(MATRIX.replace('1 0\n', ''))).toThrow(/does not have the rows/);
  expect(designFileCells('file', 'id,age\n1,2')).toBeNull();
});

test('a damaged design file gives whole rows, or is refused as bad input', () => {
  const insertion = fc.constantFrom('', ' ', '\n', '9', '1e99', '#', 'Input ', '/Matrix\n', 'Variables ');
  fc.assert(
    fc.property(fc.constantFrom(FSGD, MATRIX), fc.nat(130), fc.nat(12), insertion, (whole, at, cut, inserted) => {
      const text = whole.slice(0, at) + inserted + whole.slice(at + cut);
      let table;
      try {
        table = designFileCells('file', text) && read(text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      for (const { cells } of table?.rows ?? []) expect(cells).toHaveLength(table.columns.length);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
