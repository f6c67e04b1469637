// From what the user names (a subjects table, or two 4D files) to a study design.
import { dirname, resolve } from 'node:path';
import { InputError, type Problem } from '../../contract/problem';
import { DEFAULT_MODALITY_NAMES, type StudyDesign, type StudySource, type Subject } from '../../contract/study';
import { counted, listed } from '../../contract/wording';
import { usedColumns } from '../../core/study/setup';
import { covariateColumns, subjectsFromTable } from '../../core/study/subjects-table';
import { findColumn, requireColumn, rowValues, type Table } from '../../core/study/table';
import type { Installation } from './installation';
import { withPool } from './pool';
import { withSourcePaths } from './relocate';
import { readTable } from './table-file';

export interface StudyChoices {
  mask?: string;
  covariates?: string[];
  categorical?: string[];
  group?: string;
  modalityNames?: [string, string];
}

export interface DesignedStudy {
  source: StudySource;
  design: StudyDesign;
  /** What was noticed while the design was drawn up. */
  problems: Problem[];
}

interface Roster {
  subjects: Subject[];
  table: Table | null;
  problems: Problem[];
}

export async function readSubjectsTable(file: string): Promise<Roster & { table: Table }> {
  const { table, problems } = await readTable(resolve(file));
  const subjects = subjectsFromTable(table, (path) => resolve(dirname(table.file), path.replaceAll('\\', '/')));
  return { subjects, table, problems };
}

async function readStacks(installation: Installation, stacks: string[], tableFile?: string): Promise<Roster> {
  const [first, second] = stacks.map((file) => resolve(file));
  const counts = await withPool(installation, { threads: 1 }, async (pool) => [
    await pool.run('countVolumes', first),
    await pool.run('countVolumes', second),
  ]);
  const remedy = 'Give two 4D files with one volume per subject, in the same order.';
  if (counts[0] !== counts[1]) {
    throw new InputError({
      file: second,
      cause: `It holds ${counted(counts[1], 'volume')}, but ${first} holds ${counts[0]}.`,
      remedy,
    });
  }
  if (counts[0] === 1)
    throw new InputError({ file: first, cause: 'Too few subjects: the file holds a single volume.', remedy });
  const { table, problems } =
    tableFile === undefined ? { table: null, problems: [] } : await readTable(resolve(tableFile));
  if (table && table.rows.length !== counts[0]) {
    const cause = `The table has ${counted(table.rows.length, 'row')}, but the images have ${counts[0]} volumes.`;
    throw new InputError({ file: table.file, cause, remedy: 'Give one row per volume, in the same order.' });
  }
  const idColumn = table ? findColumn(table.columns, 'id') : undefined;
  const subjects = Array.from({ length: counts[0] }, (_, volume): Subject => {
    const values = table ? rowValues(table, table.rows[volume].cells) : {};
    const id = idColumn === undefined ? String(volume + 1) : values[idColumn];
    return {
      id,
      images: [
        { path: first, volume },
        { path: second, volume },
      ],
      values,
    };
  });
  const cause = `Subjects are paired by their order in the two 4D files${table ? ' and in the table' : ''}.`;
  return {
    subjects,
    table,
    problems: [...problems, { severity: 'note', cause, remedy: 'Make sure that the order is the same.' }],
  };
}

export async function designStudy(
  installation: Installation,
  source: StudySource,
  choices: StudyChoices,
): Promise<DesignedStudy> {
  const { subjects, table, problems } =
    'subjects' in source
      ? await readSubjectsTable(source.subjects)
      : await readStacks(installation, source.stacks, source.table);
  const available = table ? covariateColumns(table) : [];
  const column = (name: string): string => {
    if (!table)
      throw new InputError({
        cause: `There is no table to take "${name}" from.`,
        remedy: 'Give one with --covariate-table.',
      });
    const found = requireColumn(table, name);
    if (available.includes(found)) return found;
    throw new InputError({
      file: table.file,
      cause: `"${found}" names subjects or images.`,
      remedy: 'Choose another column.',
    });
  };
  const categorical = (choices.categorical ?? []).map(column);
  const covariates = [...new Set([...(choices.covariates ?? []).map(column), ...categorical])];
  const group = choices.group === undefined ? null : column(choices.group);
  const used = usedColumns({ covariates, group });
  const unused = available.filter((name) => !used.includes(name));
  const design: StudyDesign = {
    // A run stores its design, so it holds no more about a subject than the analysis needs.
    subjects: subjects.map((subject) => ({
      ...subject,
      values: Object.fromEntries(used.map((name) => [name, subject.values[name]])),
    })),
    modalityNames: choices.modalityNames ?? DEFAULT_MODALITY_NAMES,
    mask: choices.mask === undefined ? null : resolve(choices.mask),
    table: table?.file ?? null,
    covariates,
    categorical,
    group,
  };
  const note: Problem = { severity: 'note', cause: `Not adjusted for: ${listed(unused)}.` };
  return {
    source: withSourcePaths(source, (path) => resolve(path)),
    design,
    problems: unused.length > 0 ? [...problems, note] : problems,
  };
}
