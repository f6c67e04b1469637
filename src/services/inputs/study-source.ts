// From what the user names (a subjects table, or two folders or 4D files) to a study design.
import { resolve } from 'node:path';
import { InputError, type Problem } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import type { DataSetup, PairingRow } from '../../contract/project/project';
import type { Census } from '../../contract/study/census';
import type { CohortChoices, ImageChoices, StudyDesign, StudySource } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { suggestedNames } from '../../core/cohort/pairing/modality-names';
import { designFromSetup, isPaired, rowsLackingValues, usedColumns } from '../../core/cohort/setup';
import { chooseLevels, withoutOtherGroups } from '../../core/cohort/tables/compared-levels';
import { describeGaps } from '../../core/cohort/tables/join-checks';
import { covariateColumns } from '../../core/cohort/tables/subjects-table';
import { findColumn, requireColumn } from '../../core/cohort/tables/table';
import type { Installation } from '../system/installation';
import { rowsWithCovariateImage } from './covariate-image';
import { findMeshes } from './find-files';
import { withSourcePaths } from './relocate';
import { readRoster, type Roster } from './roster';

export { readSubjectsTable } from './subjects-file';

export interface StudyChoices extends ImageChoices, Omit<CohortChoices, 'compareGroups'> {
  mask?: string;
  surface?: string[];
  covariates?: string[];
  categorical?: string[];
  group?: string;
  /** A column, and two of its levels if it has more or their order matters. */
  compareGroups?: string;
  compareLevels?: string[];
  /** How many pairs of groups are compared in all. */
  comparisons?: number;
  /** One that is not given comes from its kind or folder. */
  modalityNames?: [string | undefined, string | undefined];
  /** What to call the covariate image. */
  covariateName?: string;
  dropMissing?: boolean;
}

export interface DesignedStudy {
  source: StudySource;
  design: StudyDesign;
  /** What was noticed while the design was drawn up. */
  problems: Problem[];
  census?: Census;
  /** Of the table when the subjects' values were read from it. */
  tableSha256?: string;
}

/** The text, or if no column has that name, the columns whose names it strings together with spaces. */
function columnsIn(text: string, { columns }: Table): string[] {
  const split = (words: string[]): string[] | undefined => {
    if (words.length === 0) return [];
    for (let count = words.length; count > 0; count--) {
      const name = words.slice(0, count).join(' ');
      const rest = findColumn(columns, name) === undefined ? undefined : split(words.slice(count));
      if (rest) return [name, ...rest];
    }
    return undefined;
  };
  return split(text.split(/\s+/)) ?? [text];
}

function chosenColumns(
  { table, joined }: Roster,
  available: string[],
  choices: StudyChoices,
): Pick<DataSetup, 'covariates' | 'categorical' | 'curved' | 'group' | 'family' | 'compareGroups' | 'variesWith'> {
  const column = (name: string): string => {
    if (!table) {
      const remedy = 'Give one with --covariate-table.';
      throw new InputError({ cause: `There is no table to take "${name}" from.`, remedy });
    }
    const found = requireColumn(table, name);
    if (available.includes(found)) return found;
    const cause = `"${found}" names subjects or images.`;
    throw new InputError({ file: table.file, cause, remedy: 'Choose another column.' });
  };
  // PowerShell may hand age,sex over as "age sex".
  const columns = (names: string[] = []): string[] =>
    names.flatMap((name) => (table ? columnsIn(name, table) : name)).map(column);
  const categorical = columns(choices.categorical);
  const curved = columns(choices.curved);
  const covariates = [...new Set([...columns(choices.covariates), ...categorical, ...curved])];
  const [group, family, variesWith] = [choices.group, choices.family, choices.variesWith].map((name) =>
    name === undefined ? name : column(name),
  );
  const compared = choices.compareGroups === undefined ? undefined : column(choices.compareGroups);
  if ((choices.compareLevels ?? choices.comparisons) && compared === undefined)
    throw new InputError({
      cause: '--compare-levels and --comparisons are about the groups of a column.',
      remedy: 'Give the column with --compare-groups.',
    });
  const { comparisons = 1 } = choices;
  const compareGroups =
    compared === undefined
      ? undefined
      : {
          column: compared,
          levels: chooseLevels(joined, compared, table?.file, choices.compareLevels),
          ...(comparisons > 1 && { comparisons }),
        };
  return { covariates, categorical, curved, variesWith, compareGroups, group: group ?? null, family };
}

/** The rows, with those who lack a value left out if that was asked for. */
function completeRows({ setup, joined, table }: Roster, source: StudySource, dropMissing = false): PairingRow[] {
  const lacking = new Set(rowsLackingValues(setup, joined));
  const imageless = 'subjects' in source ? setup.rows.filter((row) => !isPaired(row)) : [];
  if (dropMissing || lacking.size + imageless.length === 0)
    return setup.rows.map((row) => ({ ...row, included: !lacking.has(row) }));
  const noImage =
    imageless.length > 0
      ? [
          `An image is missing for ${listed(
            imageless.map(({ id }) => id),
            30,
          )}.`,
        ]
      : [];
  throw new InputError({
    file: lacking.size === 0 && 'subjects' in source ? source.subjects : setup.table?.path,
    cause: [...noImage, ...describeGaps(setup, joined, table)].join(' '),
    remedy: 'Correct the table, or add --drop-missing to leave those subjects out.',
  });
}

export async function designStudy(
  installation: Installation,
  given: StudySource,
  choices: StudyChoices,
): Promise<DesignedStudy> {
  if ([choices.relative, choices.variesWith, choices.compareGroups].filter(Boolean).length > 1)
    throw new InputError({
      cause: 'A run asks one question: --relative, --varies-with or --compare-groups.',
      remedy: 'Make a run for each.',
    });
  const source = withSourcePaths(given, (path) => resolve(path));
  const roster = await readRoster(installation, source, choices.surface);
  const { table, joined } = roster;
  const available = table ? covariateColumns(table).filter((name) => name !== roster.setup.table?.idColumn) : [];
  const setup: DataSetup = {
    ...roster.setup,
    ...chosenColumns(roster, available, choices),
    mask: choices.mask === undefined ? null : resolve(choices.mask),
    relative: choices.relative,
    regionsOfInterest: choices.regionsOfInterest,
    adjustGlobal: choices.adjustGlobal,
    resample: choices.resample,
    flipAnalyze: choices.flipAnalyze,
    zeros: choices.zeros,
    minCoverage: choices.minCoverage === 1 ? undefined : choices.minCoverage,
  };
  if (choices.covariateName !== undefined) {
    if (!setup.covariateImage)
      throw new InputError({
        cause: '--covariate-name names a covariate image.',
        remedy: 'Give one with --covariate-image.',
      });
    setup.covariateImage = { ...setup.covariateImage, name: choices.covariateName };
  }
  const withValues = completeRows({ ...roster, setup }, source, choices.dropMissing);
  const rows = rowsWithCovariateImage(
    withoutOtherGroups({ ...setup, rows: withValues }, joined),
    source,
    choices.dropMissing,
  );
  const { design, problems, census, tableSha256 } = designFromSetup({ ...setup, rows }, joined, table);
  const unused = available.filter((name) => !usedColumns(design).includes(name));
  const notes: Problem[] =
    unused.length > 0 ? [{ severity: 'note', cause: `Not adjusted for: ${listed(unused)}.` }] : [];
  const first = design.subjects.at(0)?.images[0].path;
  const found = choices.surface || first === undefined ? null : await findMeshes(installation, first);
  const surfaces = choices.surface?.map((mesh) => resolve(mesh)) ?? found;
  if (found) {
    const cause = `The maps are taken to lie on ${listed(found)}.`;
    const anonymous = 'The mesh was found by its number of vertices.';
    notes.push({ severity: 'note', cause, anonymous, remedy: 'If they do not, give the mesh with --surface.' });
  }
  const suggested = suggestedNames(setup.modalities);
  const nameOf = (index: number): string => choices.modalityNames?.[index] ?? suggested[index];
  return {
    source,
    census,
    tableSha256,
    design: {
      ...design,
      modalityNames: [nameOf(0), nameOf(1)],
      ...(surfaces && { surfaces }),
      ...(choices.dropMissing && { dropMissing: true }),
    },
    problems: [...roster.problems, ...problems, ...notes],
  };
}
