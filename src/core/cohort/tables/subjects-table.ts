import { InputError, type Problem } from '../../../contract/common/problem';
import { listed } from '../../../contract/common/wording';
import type { Modality, PairingRow } from '../../../contract/project/project';
import { DEFAULT_COVARIATE_IMAGE_NAME, type ImageRef, type Subject } from '../../../contract/study/study';
import type { Table } from '../../../contract/study/table';
import { repeatedIds } from '../pairing/subject-ids';
import { isMissing } from './cells';
import { findColumn, namedIdColumn, requireColumn, rowValues, SCAN_COLUMN } from './table';

export const COVARIATE_IMAGE_COLUMNS = ['covariate_image', 'covariate_volume'] as const;
export const RESERVED_COLUMNS = ['id', 'image1', 'image2', 'volume1', 'volume2', ...COVARIATE_IMAGE_COLUMNS];

export function covariateColumns(table: Table): string[] {
  return table.columns.filter((column) => findColumn([...RESERVED_COLUMNS, SCAN_COLUMN], column) === undefined);
}

/** The column `id`, else one named like it, such as BIDS's participant_id. */
export function ownIdColumn({ columns }: Table): string | undefined {
  return findColumn(columns, SCAN_COLUMN) ?? findColumn(columns, 'id') ?? namedIdColumn(columns);
}

export function requireIdColumn(table: Table): string {
  return ownIdColumn(table) ?? requireColumn(table, 'id');
}

function emptyCell(file: string, line: number, column: string): InputError {
  return new InputError({ file, cause: `Row ${line} has no ${column}.`, remedy: 'Fill it in or remove the row.' });
}

/** Lists the subjects who are in several rows, if any are. There is an ID for each row. */
export function repeatsIn({ file, rows }: Table, ids: string[]): Omit<Problem, 'severity'> | null {
  const repeats = repeatedIds(ids).map(
    (places) => `"${ids[places[0]]}" is in rows ${listed(places.map((place) => String(rows[place].line)))}`,
  );
  if (repeats.length === 0) return null;
  const more = repeats.length > 20 ? `; and ${repeats.length - 20} more` : '';
  const cause = `Subject ${repeats.slice(0, 20).join('; ')}${more}.`;
  return { file, cause, remedy: 'Keep one row per subject.' };
}

/** The IDs of a table that has one row for each subject. */
export function uniqueIds(table: Table, column: string): string[] {
  const { file, columns, rows } = table;
  const ids = rows.map(({ cells }) => cells[columns.indexOf(column)]);
  if (ids.includes('')) throw emptyCell(file, rows[ids.indexOf('')].line, column);
  const repeats = repeatsIn(table, ids);
  if (repeats) throw new InputError(repeats);
  return ids;
}

/** Without rows that have neither an ID nor an image, such as one of units or totals. */
function subjectRows(table: Table): Table {
  const names = [requireIdColumn(table), requireColumn(table, 'image1'), requireColumn(table, 'image2')];
  const places = names.map((name) => table.columns.indexOf(name));
  return { ...table, rows: table.rows.filter(({ cells }) => places.some((place) => cells[place])) };
}

/** SPM's x.nii,1 counts from 1 and AFNI's x.nii[0] from 0. Null if the volume is no such number, or two differ. */
function imageInCell(cell: string, inColumn: string | null): ImageRef | null {
  const [, name = cell, spm, afni] = (/^(.+?)(?:\s*,\s*(\d+)|['"]?\[([^[\]/\\]*)\]['"]?)$/.exec(cell) ?? []) as (
    string | undefined
  )[];
  const fromOne = (text: string): number => (/^[1-9]\d{0,8}([.,]0+)?$/.test(text) ? parseInt(text) - 1 : NaN);
  const volumes = new Set([
    ...[spm, inColumn].flatMap((text) => (typeof text === 'string' ? fromOne(text) : [])),
    ...(afni === undefined ? [] : [/^\d{1,9}$/.test(afni) ? Number(afni) : NaN]),
  ]);
  if (volumes.size > 1 || volumes.has(NaN)) return null;
  // AFNI names a dataset without its extension.
  return { path: name.replace(/(\+(?:tlrc|orig|acpc))\.?$/, '$1.HEAD'), volume: [...volumes].at(0) ?? null };
}

/** Each row's image, if it names one. The column of volumes need not be there. */
function imagesIn(
  table: Table,
  [ofImage, ofVolume]: readonly [string, string],
  resolvePath: (path: string) => string,
): (ImageRef | null)[] {
  const { file, columns } = table;
  const imageColumn = columns.indexOf(requireColumn(table, ofImage));
  const volumeColumn = columns.indexOf(findColumn(columns, ofVolume) ?? '');
  return table.rows.map(({ line, cells }) => {
    const path = cells[imageColumn];
    if (isMissing(path)) return null;
    const inColumn = volumeColumn < 0 ? '' : cells[volumeColumn];
    const image = imageInCell(path, isMissing(inColumn) ? null : inColumn);
    if (image) return { ...image, path: resolvePath(image.path) };
    throw new InputError({
      file,
      cause: `Row ${line} names volume "${isMissing(inColumn) ? path : inColumn}"${isMissing(inColumn) ? '' : ` of ${path}`}.`,
      remedy: 'Count volumes from 1 in a volume column or after a comma, or from 0 in square brackets. Name only one.',
    });
  });
}

/** Reads id, image1 and image2, and volume1 and volume2 (from 1) where the images are 4D. An image may be missing. */
export function rowsFromTable(whole: Table, resolvePath: (path: string) => string): PairingRow[] {
  const table = subjectRows(whole);
  if (table.rows.length === 0) throw emptyCell(whole.file, whole.rows[0].line, 'id');
  const ids = uniqueIds(table, requireIdColumn(table));
  const [first, second] = [1, 2].map((number) => imagesIn(table, [`image${number}`, `volume${number}`], resolvePath));
  return ids.map((id, row) => ({ id, images: [first[row], second[row]], matchedBy: 'table', included: true }));
}

/** The images of the column covariate_image, if there is one. */
export function covariateImagesFromTable(whole: Table, resolvePath: (path: string) => string): Modality | undefined {
  if (findColumn(whole.columns, COVARIATE_IMAGE_COLUMNS[0]) === undefined) return undefined;
  const table = subjectRows(whole);
  const ids = uniqueIds(table, requireIdColumn(table));
  const images = imagesIn(table, COVARIATE_IMAGE_COLUMNS, resolvePath).flatMap((image, row) =>
    image ? { ...image, id: ids[row] } : [],
  );
  return { name: DEFAULT_COVARIATE_IMAGE_NAME, kind: null, images };
}

/** As `rowsFromTable`, where every subject must have both images. */
export function subjectsFromTable(table: Table, resolvePath: (path: string) => string): Subject[] {
  const others = covariateColumns(table);
  const { rows } = subjectRows(table);
  return rowsFromTable(table, resolvePath).map(({ id, images: [first, second] }, index) => {
    const { line, cells } = rows[index];
    if (!first || !second) throw emptyCell(table.file, line, first ? 'image2' : 'image1');
    const values = rowValues(table, cells);
    return { id, images: [first, second], values: Object.fromEntries(others.map((name) => [name, values[name]])) };
  });
}
