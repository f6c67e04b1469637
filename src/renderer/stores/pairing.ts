import { defineStore } from 'pinia';
import type { DataSetup, Modality } from '../../contract/project/project';
import { DEFAULT_MODALITY_NAMES } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { suggestedNames } from '../../core/cohort/pairing/modality-names';
import { pairSubjects } from '../../core/cohort/pairing/pairing';
import { columnCells } from '../../core/cohort/tables/table';
import { useProject } from './project';
import { useStudy } from './study';

/** The edits after which the subjects are paired again. */
export const usePairing = defineStore('pairing', () => {
  const project = useProject();
  const study = useStudy();

  function changed(changesOf: (index: number) => Partial<Modality>): [Modality, Modality] {
    const [first, second] = project.data.modalities.map((old, index) => ({ ...old, ...changesOf(index) }));
    return [first, second];
  }

  /** Those who were left out stay so, and a name that the user has not typed follows its kind or folder. */
  function paired(given: [Modality, Modality], table: Table | null = study.table): ReturnType<typeof pairSubjects> {
    const { data } = project;
    const { modalities, rows, doubt } = pairSubjects(
      given,
      table && data.table ? columnCells(table, data.table.idColumn) : [],
    );
    const leftOut = new Set(
      data.rows
        .filter(({ included }) => !included)
        .flatMap(({ id, images }) => [id, ...images.map((image) => (image?.volume === null ? image.path : undefined))])
        .filter(Boolean),
    );
    const [before, after] = [data.modalities, modalities].map(suggestedNames);
    const [first, second] = modalities.map((modality, index) =>
      ['', before[index], DEFAULT_MODALITY_NAMES[index]].includes(modality.name)
        ? { ...modality, name: after[index] }
        : modality,
    );
    return {
      modalities: [first, second],
      rows: rows.map((row) => ({
        ...row,
        included: !leftOut.has(row.id) && !row.images.every((image) => leftOut.has(image?.path)),
      })),
      doubt,
    };
  }

  const preview = (index: number, changes: Partial<Modality>): ReturnType<typeof paired> =>
    paired(changed((at) => (at === index ? changes : {})));

  return {
    preview,
    change: (index: number, changes: Partial<Modality>) => project.editData(preview(index, changes)),
    rename: (index: number, name: string) =>
      project.editData({ modalities: changed((at) => (at === index ? { name } : {})) }),
    accept: (patterns: (string | null)[]) =>
      project.editData(paired(changed((at) => ({ pattern: patterns[at] ?? undefined })))),

    /** The table's IDs are evidence too, unless the user has said who is who. */
    setTable(changes: Partial<DataSetup>, table: Table | null): void {
      project.editData(changes);
      if (project.data.rows.some(({ matchedBy }) => matchedBy === 'hand' || matchedBy === 'table')) return;
      project.editData(paired(project.data.modalities, table));
    },
  };
});
