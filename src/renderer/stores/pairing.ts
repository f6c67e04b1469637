import { defineStore } from 'pinia';
import type { DataSetup, Modality } from '../../contract/project/project';
import type { Table } from '../../contract/study/table';
import type { FoundFiles } from '../../contract/window/requests/data';
import { describeSubjectChanges } from '../../core/cohort/describe-changes';
import { pairedAgain, withFound, withListedSubjects, withTable } from '../../core/cohort/setup-edits';
import { ask } from '../bridge';
import { useApp } from './app';
import { useProject } from './project';
import { useStudy } from './study';

/** The edits after which the subjects are paired again. */
export const usePairing = defineStore('pairing', () => {
  const app = useApp();
  const project = useProject();
  const study = useStudy();

  function changed(change: (modality: Modality, index: number) => Partial<Modality> | null): [Modality, Modality] {
    const [first, second] = project.data.modalities.map((old, index) => ({ ...old, ...change(old, index) }));
    return [first, second];
  }

  const paired = (modalities: [Modality, Modality]): DataSetup => pairedAgain(project.data, modalities, study.table);
  const preview = (index: number, changes: Partial<Modality>): DataSetup =>
    paired(changed((_, at) => (at === index ? changes : null)));

  /** The table's IDs are evidence too, unless a table has said who is who. */
  function setTable(table: Table | null, idColumn?: string): void {
    const data = withTable(project.data, table);
    if (data.table && idColumn !== undefined) data.table = { ...data.table, idColumn };
    const isListed = data.rows.some(({ matchedBy }) => matchedBy === 'table');
    project.editData(isListed ? data : pairedAgain(data, data.modalities, table));
  }

  /** Searches the same places again. Gives what that changed, in words. */
  async function searchAgain(): Promise<string[]> {
    const { listed, found } = await ask('rescan', null);
    const before = project.data;
    const again = (modality: Modality, role: number): Modality =>
      found[role] ? withFound(modality, found[role]) : modality;
    const third = before.covariateImage && { covariateImage: again(before.covariateImage, 2) };
    project.editData(
      listed ? withListedSubjects({ ...before, ...third }, listed) : { ...paired(changed(again)), ...third },
    );
    return [...describeSubjectChanges(before, project.data), ...project.notice];
  }

  return {
    preview,
    setTable,
    searchAgain,
    change: (index: number, changes: Partial<Modality>) => project.editData(preview(index, changes)),
    take: (index: number, found: FoundFiles) =>
      project.editData(preview(index, withFound(project.data.modalities[index], found))),
    rename: (index: number, name: string) =>
      project.editData({ modalities: changed((_, at) => (at === index ? { name } : null)) }),
    accept: (patterns: (string | null)[]) =>
      project.editData(paired(changed((_, at) => ({ pattern: patterns[at] ?? undefined })))),

    pickTable: () =>
      app.attempt(async () => {
        const table = await ask('pickCovariateTable', null);
        if (!table) return;
        setTable(table);
        study.checkAgain();
      }),

    pickSubjectsTable: () =>
      app.attempt(async () => {
        const listed = await ask('pickSubjectsTable', null);
        if (!listed?.table) return;
        const table = await ask('readTable', listed.table.path);
        project.editData({ ...withListedSubjects(withTable(project.data, table), listed), table: listed.table });
        study.checkAgain();
      }),

    rescan: () =>
      app.attempt(async () => {
        const changes = await searchAgain();
        project.notice = changes.length > 0 ? changes : ['The subjects and their files are as they were.'];
        study.checkAgain();
      }),
  };
});
