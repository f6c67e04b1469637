// Who is in a study that the command line names, by the same pairing and joining as in the window.
import { InputError, type Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { emptySetup, type DataSetup, type Modality, type PairingRow } from '../../contract/project/project';
import type { StudySource } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { isStack, pairSubjects } from '../../core/cohort/pairing/pairing';
import { joinTable, type JoinedRow } from '../../core/cohort/setup';
import { ownIdColumn, repeatsIn, uniqueIds } from '../../core/cohort/tables/subjects-table';
import { columnCells, namedIdColumn, requireColumn, rowValues } from '../../core/cohort/tables/table';
import { decodeText } from '../../core/cohort/tables/text';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';
import { findImages, isFolder } from './find-files';
import { requirePaired } from './pairing-refusals';
import { readSubjectsSetup } from './subjects-file';
import { readSmallFile, readTable } from './table-file';

export interface Roster {
  setup: DataSetup;
  /** Where the covariates come from. */
  table: Table | null;
  joined: JoinedRow[];
  problems: Problem[];
}

type ImageSource = Extract<StudySource, { stacks: unknown }> & { meshes?: string[] };

const SAME_ORDER = 'Give two 4D files with one volume per subject, in the same order.';

async function readModality(
  installation: Installation,
  meshes: string[] | undefined,
  path: string,
  kind?: string | null,
  pattern?: string | null,
): Promise<Modality> {
  if (!(await isFolder(path))) {
    const count = await withPool(installation, { threads: 1 }, (pool) => pool.run('countVolumes', path));
    if (count === 1)
      throw new InputError({
        file: path,
        cause: 'Too few subjects: the file holds a single volume.',
        remedy: SAME_ORDER,
      });
    return { name: '', kind: null, images: Array.from({ length: count }, (_, volume) => ({ path, volume, id: null })) };
  }
  return {
    name: '',
    kind: kind ?? null,
    pattern: pattern ?? undefined,
    ...(await findImages(installation, [path], meshes)),
  };
}

async function readVolumeIds(file: string, count: number): Promise<string[]> {
  const lines = decodeText(await readSmallFile(file)).text.split(/\r\n?|\n/, 4 * count);
  const rows = lines.map((text, index) => ({ line: index + 1, cells: [text.trim()] })).filter(({ cells }) => cells[0]);
  if (rows.length === count + 1 && namedIdColumn(rows[0].cells) !== undefined) rows.shift();
  if (rows.length === count) return uniqueIds({ file, columns: ['id'], rows }, 'id');
  const cause = `It lists ${counted(rows.length, 'ID')}, but there are ${counted(count, 'volume')}.`;
  throw new InputError({ file, cause, remedy: 'Give one ID per line, in the order of the volumes.' });
}

function byOrder(withTable: boolean): Problem {
  const cause = `Subjects are paired by their order in the two 4D files${withTable ? ' and in the table' : ''}.`;
  return { severity: 'note', cause, remedy: 'Make sure that the order is the same.' };
}

/** Two 4D files that do not name their subjects, and a table with a row for each volume. */
function inOrder(modalities: [Modality, Modality], table: Table | null, idColumn?: string): Roster {
  const count = modalities[0].images.length;
  if (table && table.rows.length !== count) {
    const cause = `The table has ${counted(table.rows.length, 'row')}, but the images have ${count} volumes.`;
    const remedy = "Give one row per volume, in the same order, or list the volumes' subjects with --volume-ids.";
    throw new InputError({ file: table.file, cause, remedy });
  }
  const column = table && (idColumn === undefined ? ownIdColumn(table) : requireColumn(table, idColumn));
  // The order pairs the subjects and an ID only names one, so a blank or a repeat need not stop the run.
  const named = table && column ? columnCells(table, column) : [];
  const ids = named.map((id, volume) => id || `volume ${volume + 1}`);
  const repeats = table && repeatsIn(table, ids);
  const rows = pairSubjects(modalities).rows.map((row, volume): PairingRow => ({
    ...row,
    id: ids.at(volume) ?? String(volume + 1),
    matchedBy: 'table',
  }));
  return {
    setup: { ...emptySetup(), modalities, rows, table: table && { path: table.file, idColumn: column ?? '' } },
    table,
    joined: rows.map((_, row) => ({
      values: table ? rowValues(table, table.rows[row].cells) : {},
      matchedAs: null,
      line: table?.rows[row].line,
    })),
    problems: [byOrder(table !== null), ...(repeats ? [{ ...repeats, severity: 'warning' as const }] : [])],
  };
}

function joiningColumn(table: Table, idColumn: string | undefined): string {
  const column = idColumn === undefined ? namedIdColumn(table.columns) : requireColumn(table, idColumn);
  if (column !== undefined) return column;
  const cause = `No column is named like a subject ID. The columns are ${listed(table.columns, 20)}.`;
  throw new InputError({ file: table.file, cause, remedy: 'Name the one that holds the IDs with --id-column.' });
}

function byId(paired: DataSetup, table: Table | null, idColumn: string | undefined, problems: Problem[]): Roster {
  if (!table) return { setup: paired, table, joined: joinTable(paired, null), problems };
  const column = joiningColumn(table, idColumn);
  const setup = { ...paired, table: { path: table.file, idColumn: column } };
  const note: Problem = { severity: 'note', cause: `The covariate table is joined by its column "${column}".` };
  return { setup, table, joined: joinTable(setup, table), problems: [...problems, note] };
}

async function fromImages(
  installation: Installation,
  source: ImageSource,
  table: Table | null,
  third?: Modality,
): Promise<Roster> {
  const read = (at: number): Promise<Modality> =>
    readModality(installation, source.meshes, source.stacks[at], source.kinds?.[at], source.patterns?.[at]);
  const [first, second] = [await read(0), await read(1)];
  const stacks = [first, second].filter(isStack);
  if (stacks.length === 2 && first.images.length !== second.images.length) {
    const cause = `It holds ${counted(second.images.length, 'volume')}, but ${source.stacks[0]} holds ${first.images.length}.`;
    throw new InputError({ file: source.stacks[1], cause, remedy: SAME_ORDER });
  }
  if (source.volumeIds !== undefined) {
    const named = third && isStack(third) ? [...stacks, third] : stacks;
    if (named.length === 0)
      throw new InputError({
        file: source.volumeIds,
        cause: 'There is no 4D file.',
        remedy: 'Leave out --volume-ids.',
      });
    for (const { images } of named) {
      const ids = await readVolumeIds(source.volumeIds, images.length);
      images.forEach((image, volume) => (image.id = ids[volume]));
    }
  } else if (stacks.length === 2) {
    return inOrder([first, second], table, source.idColumn);
  } else if (stacks.length === 1) {
    const cause = 'A 4D file does not name its subjects, so it cannot be paired with a folder.';
    throw new InputError({ file: stacks[0].images[0].path, cause, remedy: 'List them in order with --volume-ids.' });
  }
  const tableIds = table ? columnCells(table, joiningColumn(table, source.idColumn)) : [];
  const setup: DataSetup = { ...emptySetup(), ...pairSubjects([first, second], tableIds) };
  requirePaired(setup, source.stacks);
  return byId(setup, table, source.idColumn, stacks.length === 2 ? [byOrder(false)] : []);
}

async function readPairs(
  installation: Installation,
  source: StudySource,
  meshes?: string[],
  third?: Modality,
): Promise<Roster> {
  const covariates = source.table === undefined ? null : (await readTable(source.table)).table;
  if ('stacks' in source) return fromImages(installation, { ...source, meshes }, covariates, third);
  const { setup, table } = await readSubjectsSetup(source.subjects);
  if (covariates) return byId(setup, covariates, source.idColumn, table.problems ?? []);
  return { setup, table, joined: joinTable(setup, table), problems: [] };
}

/** The source's paths are absolute. */
export async function readRoster(installation: Installation, source: StudySource, meshes?: string[]): Promise<Roster> {
  if (!source.covariateImage) return readPairs(installation, source, meshes);
  const { path, kind, pattern } = source.covariateImage;
  const covariateImage = await readModality(installation, meshes, path, kind, pattern);
  const roster = await readPairs(installation, source, meshes, covariateImage);
  if (!roster.setup.covariateImage) return { ...roster, setup: { ...roster.setup, covariateImage } };
  const cause = 'The subjects table names covariate images too, in its column covariate_image.';
  throw new InputError({ file: path, cause, remedy: 'Remove that column, or leave out --covariate-image.' });
}
