import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { counted, listed } from '../../contract/common/wording';
import type { Table } from '../../contract/study/table';
import type { FilesView } from '../../contract/window/views';
import { describeTableChanges } from '../../core/cohort/describe-changes';
import { fileName } from '../../core/cohort/pairing/subject-ids';
import { rowsNowComplete } from '../../core/cohort/setup-edits';
import { ask } from '../bridge';
import { useApp } from './app';
import { usePairing } from './pairing';
import { onOtherProject, useProject } from './project';
import { useStudy } from './study';

/** Keeps the open project in step with its files, and says what changed in them. */
export const useFiles = defineStore('files', () => {
  const [app, project, study, pairing] = [useApp(), useProject(), useStudy(), usePairing()];
  const view = shallowRef<Omit<FilesView, 'changed'>>({ missing: [], projectLost: false });
  let lastTable: Table | null = null;

  function tell(sentences: string[]): void {
    project.notice = [...new Set([...project.notice, ...sentences])];
  }

  /** Gives whether a file has changed, vanished or come back since the last look. */
  async function look(): Promise<boolean> {
    const { opened } = project;
    const now = opened && (await ask('lookAtFiles', null).catch(() => null));
    if (!now || opened !== project.opened) return false;
    const { changed, missing } = now;
    const differs = changed.length > 0 || missing.join() !== view.value.missing.join();
    view.value = now;
    const { table, subjectsTable } = project.data;
    const others = changed.filter((path) => path !== table?.path && path !== subjectsTable).map(fileName);
    if (subjectsTable !== undefined && changed.includes(subjectsTable))
      await app.attempt(async () => tell(await pairing.searchAgain()));
    if (others.length > 0)
      tell([`${counted(others.length, 'file')} changed, and will be read again: ${listed(others, 3)}.`]);
    if (differs) study.checkAgain();
    return differs;
  }

  onOtherProject(() => (lastTable = null));
  watch(
    () => project.opened,
    (opened) => (view.value = { missing: opened?.missingFiles ?? [], projectLost: false }),
    { flush: 'sync', immediate: true },
  );
  watch(() => project.data, look);
  watch(
    () => study.table,
    (table) => {
      if (table && lastTable?.file === table.file && lastTable.sha256 !== table.sha256)
        tell(describeTableChanges(lastTable, table, project.data));
      lastTable = table ?? lastTable;
    },
  );
  watch(
    () => study.joined,
    (joined) => {
      const rows = rowsNowComplete(project.data, joined, study.covariateMatch);
      if (rows.length === 0) return;
      project.takeBack(rows);
      tell([`Complete now, and so in the study again: ${listed(rows.map(({ id }) => id))}.`]);
    },
  );

  return {
    look,
    missing: computed(() => view.value.missing),
    projectLost: computed(() => view.value.projectLost),
    /** The subjects whose own images are among the missing files. */
    rowsWithoutFiles: computed(() => {
      const missing = new Set<string | undefined>(view.value.missing);
      const thirds = study.covariateMatch?.images;
      return project.data.rows.filter(
        (row, at) => row.included && [...row.images, thirds?.[at]].some((image) => missing.has(image?.path)),
      );
    }),
  };
});
