// Tells the user what an edit, or a change of their files, has done to the study.
import { counted, listed } from '../../contract/common/wording';
import type { DataSetup, PairingRow } from '../../contract/project/project';
import type { Table } from '../../contract/study/table';
import { imageKey } from './pairing/pairing';
import { fileName } from './pairing/subject-ids';
import { isPaired, usedColumns } from './tables/join';
import { columnCells, rowValues } from './tables/table';

function about(lead: string, names: string[]): string[] {
  return names.length > 0 ? [`${lead}: ${listed(names)}.`] : [];
}

function pairsById({ rows }: DataSetup): Map<string, string> {
  const files = ({ images }: PairingRow): string => images.map((image) => image && imageKey(image)).join('\n');
  return new Map(rows.filter(isPaired).map((row) => [row.id, files(row)]));
}

export function describeSubjectChanges(before: DataSetup, after: DataSetup): string[] {
  const [earlier, now] = [before, after].map(pairsById);
  const ids = (from: Map<string, string>, test: (id: string) => boolean): string[] => [...from.keys()].filter(test);
  return [
    ...about(
      'New',
      ids(now, (id) => !earlier.has(id)),
    ),
    ...about(
      'No longer paired',
      ids(earlier, (id) => !now.has(id)),
    ),
    ...about(
      'With other files now',
      ids(now, (id) => earlier.has(id) && earlier.get(id) !== now.get(id)),
    ),
  ];
}

/** The user's choices that applied before an edit and do not after it. */
export function describeLostChoices(before: DataSetup, after: DataSetup): string[] {
  const columns = usedColumns(after);
  const broken = (after.setAside ?? []).filter(
    (row) => row.matchedBy === 'hand' && isPaired(row) && before.rows.includes(row),
  );
  return [
    ...about(
      'Not in this table, and so no longer used',
      usedColumns(before).filter((name) => !columns.includes(name)),
    ),
    ...about(
      'Paired by hand with an image that is not in use now',
      broken.map(({ id }) => id),
    ),
  ];
}

/** Cell by cell for the columns that the study uses. */
export function describeTableChanges(before: Table, after: Table, data: DataSetup): string[] {
  const [earlier, now] = [before, after].map((table) => {
    const ids = columnCells(table, data.table?.idColumn ?? '');
    return new Map(
      ids.map((id, at): [string, Partial<Record<string, string>>] => [id, rowValues(table, table.rows[at].cells)]),
    );
  });
  const shown = (cell = ''): string => (cell === '' ? 'empty' : cell);
  const cells = [...now].flatMap(([id, values]) =>
    usedColumns(data).flatMap((name) => {
      const old = earlier.get(id);
      return old && old[name] !== values[name]
        ? `${name} of ${id} from ${shown(old[name])} to ${shown(values[name])}`
        : [];
    }),
  );
  const changes = [
    ...about(`${counted(cells.length, 'value')} changed`, cells),
    ...about(
      'New rows',
      [...now.keys()].filter((id) => !earlier.has(id)),
    ),
    ...about(
      'Rows removed',
      [...earlier.keys()].filter((id) => !now.has(id)),
    ),
  ];
  const lead = `${fileName(after.file)} has changed and was read again.`;
  return [lead, ...(changes.length > 0 ? changes : ['No value that the study uses is different.'])];
}
