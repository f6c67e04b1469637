import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { InputError, type Problem } from '../../contract/common/problem';
import type { DataSetup } from '../../contract/project/project';
import type { Subject } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { setupFromRows } from '../../core/cohort/setup';
import { covariateImagesFromTable, rowsFromTable, subjectsFromTable } from '../../core/cohort/tables/subjects-table';
import { readTable } from './table-file';

/** Where a path in a table leads, though the table was made on another system. */
function pathsBeside({ file, encodingGuessed }: Table): (path: string) => string {
  return (written) => {
    const path = written.replaceAll('\\', '/').replace(/^~(?=\/)/, homedir);
    if (process.platform !== 'win32' && /^[a-z]:\//i.test(path)) {
      const cause = `"${written}" is on a Windows drive, which this computer does not have.`;
      throw new InputError({ file, cause, remedy: "Write the images' paths from the table's folder on." });
    }
    // macOS may store an accent apart from its letter, where other systems and editors join the two.
    const spellings = [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])];
    const places = spellings.map((spelling) => resolve(dirname(file), spelling));
    if (!/\P{ASCII}/u.test(path)) return places[0];
    const found = places.find((place) => existsSync(place));
    if (found !== undefined || !encodingGuessed) return found ?? places[0];
    const cause = `"${written}" does not exist. The table is not UTF-8, so its letters may have been misread.`;
    throw new InputError({ file, cause, remedy: 'Save it as "CSV UTF-8" or xlsx.' });
  };
}

/** Every subject must have both images. */
export async function readSubjectsTable(
  file: string,
): Promise<{ subjects: Subject[]; table: Table; problems: Problem[] }> {
  const { table, problems } = await readTable(resolve(file));
  return { subjects: subjectsFromTable(table, pathsBeside(table)), table, problems };
}

/** A subject who lacks an image gets an unmatched row. */
export async function readSubjectsSetup(file: string): Promise<{ setup: DataSetup; table: Table }> {
  const { table } = await readTable(resolve(file));
  const setup = setupFromRows(table, rowsFromTable(table, pathsBeside(table)));
  const covariateImage = covariateImagesFromTable(table, pathsBeside(table));
  return { setup: { ...setup, ...(covariateImage && { covariateImage }) }, table };
}
