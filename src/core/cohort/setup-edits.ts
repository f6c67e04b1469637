// The edits of the Data screen that touch more than one of its fields. None of them drops a choice that can still apply.
import type { DataSetup, Modality, PairingRow } from '../../contract/project/project';
import { DEFAULT_MODALITY_NAMES } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import type { FoundFiles } from '../../contract/window/requests/data';
import { withOnlyColumns } from '../analysis/resolve';
import type { CovariateMatch } from './pairing/covariate-image';
import { withManualChoices } from './pairing/manual-choices';
import { suggestedNames } from './pairing/modality-names';
import { imageKey, isStack, pairSubjects } from './pairing/pairing';
import { sharedFolder } from './pairing/subject-ids';
import { likelyIdColumn } from './setup';
import { rowsLackingValues, type JoinedRow } from './tables/join';
import { columnCells } from './tables/table';

/** A name that the user has not typed follows the modality's kind or folder. */
function named(modalities: [Modality, Modality], before: [Modality, Modality]): [Modality, Modality] {
  const [earlier, now] = [before, modalities].map(suggestedNames);
  const [first, second] = modalities.map((modality, at) => {
    const { name } = before[at];
    return { ...modality, name: ['', earlier[at], DEFAULT_MODALITY_NAMES[at]].includes(name) ? now[at] : name };
  });
  return [first, second];
}

/** Pairs the subjects again by their names. The table's IDs are evidence too. */
export function pairedAgain(data: DataSetup, modalities: [Modality, Modality], table: Table | null): DataSetup {
  const fresh = pairSubjects(modalities, table && data.table ? columnCells(table, data.table.idColumn) : []);
  const pairing = withManualChoices(fresh, data);
  return { ...data, ...pairing, modalities: named(pairing.modalities, data.modalities), subjectsTable: undefined };
}

/** A modality with the images that a search found. If they lie where its own did, what was said of those still holds. */
export function withFound(modality: Modality, found: FoundFiles): Modality {
  const [before, now] = [modality, found].map(({ images }) => images.map(({ path }) => path));
  const samePlace =
    before.length > 0 &&
    now.length > 0 &&
    (sharedFolder(before) === sharedFolder(now) || modality.sources?.some((source) => found.sources.includes(source)));
  if (!samePlace) return { ...modality, ...found, kind: null, pattern: undefined };
  const sameVolumes = isStack(modality) && now.length === before.length && now[0] === before[0];
  return { ...modality, ...found, ...(sameVolumes && { images: modality.images }) };
}

/** The images of both searches, each once. */
export function together(modality: Modality, found: FoundFiles): FoundFiles {
  const images = new Map([...found.images, ...modality.images].map((image) => [imageKey(image), image]));
  return {
    images: [...images.values()].map(({ path, volume }) => ({ path, volume, id: null })),
    unreadable: [...(modality.unreadable ?? []), ...found.unreadable],
    sources: [...new Set([...(modality.sources ?? modality.images.map(({ path }) => path)), ...found.sources])],
  };
}

/** With another table, or none. Every choice of a column that it also has stands. */
export function withTable(data: DataSetup, table: Table | null): DataSetup {
  const has = (name: string | null | undefined): name is string => table?.columns.includes(name ?? '') === true;
  const idColumn = data.table?.idColumn;
  return {
    ...data,
    table: table && { path: table.file, idColumn: has(idColumn) ? idColumn : likelyIdColumn(table) },
    covariates: data.covariates.filter(has),
    categorical: data.categorical.filter(has),
    curved: data.curved?.filter(has),
    group: has(data.group) ? data.group : null,
    family: has(data.family) ? data.family : undefined,
    ...withOnlyColumns(data, has),
  };
}

/** With the images that a subjects table lists. */
export function withListedSubjects(data: DataSetup, listed: DataSetup): DataSetup {
  const pairing = withManualChoices({ modalities: listed.modalities, rows: listed.rows, doubt: undefined }, data);
  const { covariateImage: third } = listed;
  return {
    ...data,
    ...pairing,
    modalities: named(listed.modalities, data.modalities),
    subjectsTable: listed.subjectsTable,
    ...(third && { covariateImage: { ...third, name: data.covariateImage?.name ?? third.name } }),
  };
}

/** The rows that were left out for lacking a value or a third image, and have them now. */
export function rowsNowComplete(data: DataSetup, joined: JoinedRow[], third: CovariateMatch | null): PairingRow[] {
  const everyone = data.rows.map((row) => ({ ...row, included: true }));
  const lacking = new Set(rowsLackingValues({ ...data, rows: everyone }, joined));
  return data.rows.filter((row, at) => row.untilComplete && !lacking.has(everyone[at]) && (!third || third.images[at]));
}
