import { InputError } from '../../contract/problem';
import type { ImageRef, Subject } from '../../contract/study';
import { findColumn, requireColumn, rowValues, type Table } from './table';

export const RESERVED_COLUMNS = ['id', 'image1', 'image2', 'volume1', 'volume2'];

export function covariateColumns(table: Table): string[] {
  return table.columns.filter((column) => findColumn(RESERVED_COLUMNS, column) === undefined);
}

/** Reads id, image1 and image2, and volume1 and volume2 (from 1) where the images are 4D. */
export function subjectsFromTable(table: Table, resolvePath: (path: string) => string): Subject[] {
  const { file } = table;
  const [idColumn, ...imageColumns] = ['id', 'image1', 'image2'].map((name) => requireColumn(table, name));
  const others = covariateColumns(table);
  const lineOfId = new Map<string, number>();

  return table.rows.map(({ line, cells }) => {
    const values = rowValues(table, cells);
    const required = (column: string): string => {
      if (values[column]) return values[column];
      throw new InputError({ file, cause: `Row ${line} has no ${column}.`, remedy: 'Fill it in or remove the row.' });
    };
    const image = (modality: number): ImageRef => {
      const column = findColumn(table.columns, `volume${modality + 1}`);
      const volume = column === undefined ? '' : values[column];
      if (volume && !/^[1-9]\d*$/.test(volume)) {
        throw new InputError({ file, cause: `Row ${line} names volume "${volume}".`, remedy: 'Count volumes from 1.' });
      }
      return { path: resolvePath(required(imageColumns[modality])), volume: volume ? Number(volume) - 1 : null };
    };

    const id = required(idColumn);
    const earlier = lineOfId.get(id);
    if (earlier !== undefined) {
      const cause = `Subject "${id}" is in rows ${earlier} and ${line}.`;
      throw new InputError({ file, cause, remedy: 'Keep one row per subject.' });
    }
    lineOfId.set(id, line);
    return { id, images: [image(0), image(1)], values: Object.fromEntries(others.map((name) => [name, values[name]])) };
  });
}
