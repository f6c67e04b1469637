// Who is in a study that the command line names, by the same pairing and joining as in the window.
import { InputError, type Problem } from '../../contract/problem';
import { emptySetup, type DataSetup, type Modality, type PairingRow } from '../../contract/project';
import type { StudySource } from '../../contract/study';
import { counted, listed } from '../../contract/wording';
import { identifyImages, imageKinds, imagesInUse, isStack, pairImages } from '../../core/cohort/pairing';
import { isPaired, joinTable, type JoinedRow } from '../../core/cohort/setup';
import { ownIdColumn, repeatsIn, uniqueIds } from '../../core/cohort/subjects-table';
import { namedIdColumn, requireColumn, rowValues, type Table } from '../../core/cohort/table';
import { decodeText } from '../../core/cohort/text';
import { findImages, isFolder } from './find-files';
import type { Installation } from './installation';
import { withPool } from './pool';
import { readSubjectsSetup } from './subjects-file';
import { readSmallFile, readTable } from './table-file';

export interface Roster {
  setup: DataSetup;
  /** Where the covariates come from. */
  table: Table | null;
  joined: JoinedRow[];
  problems: Problem[];
}

type ImageSource = Extract<StudySource, { stacks: unknown }>;

const SAME_ORDER = 'Give two 4D files with one volume per subject, in the same order.';

async function readModality(installation: Installation, source: ImageSource, index: number): Promise<Modality> {
  const path = source.stacks[index];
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
  const modality = { name: '', kind: null, images: identifyImages(await findImages(installation, [path])) };
  const kinds = imageKinds(modality).map(({ kind }) => kind);
  const wanted = source.kinds?.[index] ?? null;
  if (kinds.length === 0) {
    if (wanted === null) return modality;
    const cause = 'The subjects here have one image each, so there is no kind to choose.';
    throw new InputError({ file: path, cause, remedy: `Leave out --kind${index + 1}.` });
  }
  const fitting = kinds.filter(
    (kind) => wanted !== null && (kinds.includes(wanted) ? kind === wanted : kind.includes(wanted)),
  );
  if (fitting.length === 1) return { ...modality, kind: fitting[0] };
  throw new InputError({
    file: path,
    cause: `The subjects have several images each: ${listed(kinds, 20)}.`,
    remedy: `Name one, or a part of it that no other has, with --kind${index + 1}.`,
  });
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
  const named = table && column ? table.rows.map(({ cells }) => cells[table.columns.indexOf(column)]) : [];
  const ids = named.map((id, volume) => id || `volume ${volume + 1}`);
  const repeats = table && repeatsIn(table, ids);
  const rows = pairImages(modalities).map((row, volume): PairingRow => ({
    ...row,
    id: ids.at(volume) ?? String(volume + 1),
    matchedBy: 'table',
  }));
  return {
    setup: { ...emptySetup(), modalities, rows, table: table && { path: table.file, idColumn: column ?? '' } },
    table,
    joined: rows.map((_, row) => ({ values: table ? rowValues(table, table.rows[row].cells) : {}, matchedAs: null })),
    problems: [byOrder(table !== null), ...(repeats ? [{ ...repeats, severity: 'warning' as const }] : [])],
  };
}

function byId(paired: DataSetup, table: Table | null, idColumn: string | undefined, problems: Problem[]): Roster {
  if (!table) return { setup: paired, table, joined: joinTable(paired, null), problems };
  const column = idColumn === undefined ? namedIdColumn(table.columns) : requireColumn(table, idColumn);
  if (column === undefined) {
    const cause = `No column is named like a subject ID. The columns are ${listed(table.columns, 20)}.`;
    throw new InputError({ file: table.file, cause, remedy: 'Name the one that holds the IDs with --id-column.' });
  }
  const setup = { ...paired, table: { path: table.file, idColumn: column } };
  const note: Problem = { severity: 'note', cause: `The covariate table is joined by its column "${column}".` };
  return { setup, table, joined: joinTable(setup, table), problems: [...problems, note] };
}

async function fromImages(installation: Installation, source: ImageSource, table: Table | null): Promise<Roster> {
  const [first, second] = [await readModality(installation, source, 0), await readModality(installation, source, 1)];
  const stacks = [first, second].filter(isStack);
  if (stacks.length === 2 && first.images.length !== second.images.length) {
    const cause = `It holds ${counted(second.images.length, 'volume')}, but ${source.stacks[0]} holds ${first.images.length}.`;
    throw new InputError({ file: source.stacks[1], cause, remedy: SAME_ORDER });
  }
  if (source.volumeIds !== undefined) {
    if (stacks.length === 0)
      throw new InputError({
        file: source.volumeIds,
        cause: 'There is no 4D file.',
        remedy: 'Leave out --volume-ids.',
      });
    const ids = await readVolumeIds(source.volumeIds, stacks[0].images.length);
    for (const { images } of stacks) images.forEach((image, volume) => (image.id = ids[volume]));
  } else if (stacks.length === 2) {
    return inOrder([first, second], table, source.idColumn);
  } else if (stacks.length === 1) {
    const cause = 'A 4D file does not name its subjects, so it cannot be paired with a folder.';
    throw new InputError({ file: stacks[0].images[0].path, cause, remedy: 'List them in order with --volume-ids.' });
  }
  const rows = pairImages([first, second]);
  if (!rows.some(isPaired)) {
    const [these, those] = [first, second].map(
      (one) =>
        listed(
          imagesInUse(one).flatMap(({ id }) => id ?? []),
          3,
        ) || 'none',
    );
    const cause = `No subject is in both modalities. The IDs are ${these} in the first, and ${those} in the second.`;
    throw new InputError({
      file: source.stacks[1],
      cause,
      remedy: 'Pair the files in a table, and give it with --subjects.',
    });
  }
  const setup: DataSetup = { ...emptySetup(), modalities: [first, second], rows };
  return byId(setup, table, source.idColumn, stacks.length === 2 ? [byOrder(false)] : []);
}

/** The source's paths are absolute. */
export async function readRoster(installation: Installation, source: StudySource): Promise<Roster> {
  const covariates = source.table === undefined ? null : (await readTable(source.table)).table;
  if ('stacks' in source) return fromImages(installation, source, covariates);
  const { setup, table } = await readSubjectsSetup(source.subjects);
  if (covariates) return byId(setup, covariates, source.idColumn, table.problems ?? []);
  return { setup, table, joined: joinTable(setup, table), problems: [] };
}
