// What the user is told about how images, subjects and table rows were brought together.
import type { Problem } from '../../contract/problem';
import type { DataSetup, PairingRow } from '../../contract/project';
import { counted, listed } from '../../contract/wording';
import { isMissing } from './cells';
import { isPaired, usedColumns, type JoinedRow } from './join';
import type { Table } from './table';

const MOST_NAMED = 30;

/** Why included subjects lack values, a sentence for each reason. */
export function describeGaps(setup: DataSetup, joined: JoinedRow[]): string[] {
  const columns = usedColumns(setup);
  const about = (test: (row: JoinedRow) => boolean, lead: string): string[] => {
    const ids = setup.rows.filter((row, at) => row.included && isPaired(row) && test(joined[at])).map(({ id }) => id);
    return ids.length > 0 ? [`${lead} for ${counted(ids.length, 'subject')}: ${listed(ids, MOST_NAMED)}.`] : [];
  };
  if (columns.length === 0) return [];
  return [
    ...about(({ fault }) => fault === 'absent', 'The table has no row'),
    ...about(({ fault }) => fault === 'ambiguous', 'The ID is repeated, or fits in more than one way,'),
    ...columns.flatMap((name) =>
      about(({ fault, values }) => !fault && isMissing(values[name]), `"${name}" is missing`),
    ),
  ];
}

function naming(severity: Problem['severity'], names: string[], say: (count: number) => string): Problem[] {
  if (names.length === 0) return [];
  const lead = say(names.length);
  return [{ severity, cause: `${lead}: ${listed(names, MOST_NAMED)}.`, anonymous: `${lead}.` }];
}

function spareRows(setup: DataSetup, joined: JoinedRow[], table: Table | null): string[] {
  const column = table?.columns.indexOf(setup.table?.idColumn ?? '') ?? -1;
  if (!table || column < 0 || usedColumns(setup).length === 0) return [];
  const taken = new Set([
    ...setup.rows.map(({ id }) => id),
    ...joined.map(({ values }) => values[table.columns[column]]),
  ]);
  return table.rows.map(({ cells }) => cells[column]).filter((id) => id && !taken.has(id));
}

/** Each loose match, with both of its spellings. */
function looseMatches(setup: DataSetup, joined: JoinedRow[]): string[] {
  const keyOf = (image: PairingRow['images'][number]): string => `${image?.volume} ${image?.path}`;
  const secondIds = new Map(setup.modalities[1].images.map((image) => [keyOf(image), image.id]));
  return setup.rows.flatMap((row, index) => {
    const others = [
      row.matchedBy === 'similar-id' ? secondIds.get(keyOf(row.images[1])) : null,
      usedColumns(setup).length > 0 ? joined[index].matchedAs : null,
    ].filter(Boolean);
    return others.length > 0 ? [row.id, ...new Set(others)].join(' = ') : [];
  });
}

export function setupProblems(setup: DataSetup, joined: JoinedRow[], table: Table | null): Problem[] {
  const ids = (test: (row: PairingRow) => boolean): string[] => setup.rows.filter(test).map(({ id }) => id);
  const are = (count: number): string => (count > 1 ? 'are' : 'is');
  const byOrder: Problem = { severity: 'note', cause: 'Subjects are paired by their order in the two 4D files.' };
  const leftOut = { ...setup, rows: setup.rows.map((row) => ({ ...row, included: !row.included })) };
  return [
    ...(table?.problems ?? []),
    ...(setup.rows.some(({ matchedBy }) => matchedBy === 'order') ? [byOrder] : []),
    ...naming(
      'warning',
      ids((row) => !isPaired(row) && row.matchedBy !== 'table'),
      (count) => `${counted(count, 'image')} without a partner ${are(count)} not analysed`,
    ),
    ...naming(
      'warning',
      ids((row) => !isPaired(row) && row.matchedBy === 'table'),
      (count) => `${counted(count, 'subject')} without both images ${are(count)} not analysed`,
    ),
    ...naming(
      'note',
      ids((row) => isPaired(row) && !row.included),
      (count) => `${counted(count, 'subject')} left out`,
    ).map((note) => ({ ...note, cause: [note.cause, ...describeGaps(leftOut, joined)].join(' ') })),
    ...naming(
      'note',
      spareRows(setup, joined, table),
      (count) => `${counted(count, 'row')} of the table ${are(count)} not used`,
    ),
    ...naming('note', looseMatches(setup, joined), () => 'IDs matched without their leading zeros'),
  ];
}
