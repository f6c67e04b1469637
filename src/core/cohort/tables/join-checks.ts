// What the user is told about how images, subjects and table rows were brought together.
import type { Problem } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import type { DataSetup, PairingRow } from '../../../contract/project/project';
import type { Table } from '../../../contract/study/table';
import { spread } from '../lists';
import { imagesInUse, kindChoice } from '../pairing/kinds';
import { imageKey } from '../pairing/pairing';
import { fileName, repeatedIds } from '../pairing/subject-ids';
import { numberingTool } from '../pairing/vocabulary';
import { isMissing } from './cells';
import { isPaired, usedColumns, type JoinedRow } from './join';
import { columnCells } from './table';

const MOST_NAMED = 30;

/** A few of the table's IDs, those that nobody has first, so that a mismatch can be seen. */
function describeTableIds({ table: source }: DataSetup, joined: JoinedRow[], table: Table | null): string[] {
  if (!table || !source) return [];
  const taken = new Set(joined.map(({ line }) => line));
  const all = columnCells(table, source.idColumn);
  const spare = all.filter((id, at) => id && !taken.has(table.rows[at].line));
  const shown = listed(spread(spare.length > 0 ? spare : all.filter(Boolean), 4).map((id) => `"${id}"`));
  return shown ? [`Its column "${source.idColumn}" has IDs such as ${shown}.`] : [];
}

/** Why included subjects lack values, a sentence for each reason. */
export function describeGaps(setup: DataSetup, joined: JoinedRow[], table: Table | null): string[] {
  const columns = usedColumns(setup);
  const about = (test: (row: JoinedRow) => boolean, lead: string): string[] => {
    const ids = setup.rows.filter((row, at) => row.included && isPaired(row) && test(joined[at])).map(({ id }) => id);
    return ids.length > 0 ? [`${lead} for ${counted(ids.length, 'subject')}: ${listed(ids, MOST_NAMED)}.`] : [];
  };
  if (columns.length === 0) return [];
  const absent = about(({ fault }) => fault === 'absent', 'The table has no row');
  return [
    ...absent,
    ...(absent.length > 0 ? describeTableIds(setup, joined, table) : []),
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
  const secondIds = new Map(setup.modalities[1].images.map((image) => [imageKey(image), image.id]));
  return setup.rows.flatMap((row, index) => {
    const others = [
      row.matchedBy === 'similar-id' && row.images[1] ? secondIds.get(imageKey(row.images[1])) : null,
      usedColumns(setup).length > 0 ? joined[index].matchedAs : null,
    ].filter(Boolean);
    return others.length > 0 ? [row.id, ...new Set(others)].join(' = ') : [];
  });
}

/** What the names of a modality's paired images give reason to check. */
function namingDoubts({ modalities, rows }: DataSetup, side: number): Problem[] {
  const modality = modalities[side];
  const byName = rows.filter((row) => row.included && isPaired(row) && row.matchedBy !== 'hand');
  const used = new Set(byName.map(({ images }) => images[side]?.path));
  const images = new Set(imagesInUse(modality).filter(({ path, form }) => form !== undefined && used.has(path)));
  const [tool] = [...images].flatMap(({ path, form }) =>
    numberingTool(form ?? '') === undefined ? (numberingTool(fileName(path)) ?? []) : [],
  );
  const byPosition: Problem = {
    severity: 'warning',
    cause: `The IDs of the ${side === 0 ? 'first' : 'second'} modality are positions in a list of ${tool}.`,
    remedy: 'Make sure that the other images and the table number the subjects in the same way.',
  };
  const [usual, ...odd] = kindChoice(modality)
    .kinds.map((kind) => kind.images.filter((image) => images.has(image)))
    .filter(({ length }) => length > 0)
    .sort((one, other) => other.length - one.length);
  return [
    ...(tool ? [byPosition] : []),
    ...naming(
      'warning',
      odd.flat().map(({ path }) => fileName(path)),
      (count) =>
        `${counted(count, 'image')} ${count > 1 ? 'are' : 'is'} named unlike the other ${usual.length}, and may be of another kind`,
    ),
  ];
}

function sharedIds({ rows }: DataSetup): string[] {
  const ids = rows.filter((row) => row.included && isPaired(row)).map(({ id }) => id);
  return repeatedIds(ids).map((places) => places.map((at) => ids[at]).join(' = '));
}

export function setupProblems(setup: DataSetup, joined: JoinedRow[], table: Table | null): Problem[] {
  const ids = (test: (row: PairingRow) => boolean): string[] => setup.rows.filter(test).map(({ id }) => id);
  const are = (count: number): string => (count > 1 ? 'are' : 'is');
  const byOrder: Problem = { severity: 'note', cause: 'Subjects are paired by their order in the two 4D files.' };
  const leftOut = { ...setup, rows: setup.rows.map((row) => ({ ...row, included: !row.included })) };
  return [
    ...(table?.problems ?? []),
    ...naming(
      'warning',
      [...new Set(setup.modalities.flatMap(({ unreadable }) => unreadable ?? []))],
      (count) => `${counted(count, 'folder')} could not be read, so any images there are not analysed`,
    ),
    ...naming('warning', sharedIds(setup), () => 'Two subjects have the same ID, so the table cannot tell them apart'),
    ...[0, 1].flatMap((side) => namingDoubts(setup, side)),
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
    ).map((note) => ({ ...note, cause: [note.cause, ...describeGaps(leftOut, joined, table)].join(' ') })),
    ...naming(
      'note',
      spareRows(setup, joined, table),
      (count) => `${counted(count, 'row')} of the table ${are(count)} not used`,
    ),
    ...naming('note', looseMatches(setup, joined), () => 'IDs matched without their separators or leading zeros'),
  ];
}
