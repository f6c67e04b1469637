import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { DEFAULT_SETTINGS, settingsSchema, type SettingName, type Settings } from '../../contract/analysis/settings';
import { emptySetup, type DataSetup, type PairingRow } from '../../contract/project/project';
import type { ProjectView } from '../../contract/window/views';
import { describeLostChoices } from '../../core/cohort/describe-changes';
import { ask } from '../bridge';
import { useApp } from './app';
import { createHistory } from './history';

export const useProject = defineStore('project', () => {
  const app = useApp();
  /** As it was opened. `data` and `settings` hold the edits since. Each is replaced, never changed in place. */
  const opened = shallowRef<ProjectView | null>(null);
  const data = shallowRef(emptySetup());
  const settings = shallowRef<Settings>(DEFAULT_SETTINGS);
  /** What the form holds, which becomes `settings` whenever it is valid. */
  const draft = shallowRef<Record<SettingName, unknown>>(DEFAULT_SETTINGS);
  const opening = ref<'demo' | 'project' | null>(null);

  /** What the last edit, or a change of the files, did that the user may not have seen. */
  const notice = shallowRef<string[]>([]);
  const history = createHistory(
    () => ({ data: data.value, settings: settings.value, draft: draft.value }),
    (state) => {
      [data.value, settings.value, draft.value, notice.value] = [state.data, state.settings, state.draft, []];
      save();
    },
  );

  const faults = computed(() => {
    const issues = settingsSchema.safeParse(draft.value).error?.issues ?? [];
    return new Map(issues.map(({ path, message }) => [path[0] as SettingName, `This ${message}.`]));
  });

  function show(view: ProjectView | null): void {
    data.value = view?.data ?? emptySetup();
    draft.value = settings.value = view?.settings ?? DEFAULT_SETTINGS;
    opened.value = view;
    notice.value = [];
    history.clear();
  }

  /** Over a slow connection, the user may click before the page has learnt what is open. */
  let restoring: Promise<void> | null = null;

  /** A failure may come after the old project was closed, so the main process is asked what is open now. */
  async function switchProject(kind: 'demo' | 'project', request: () => Promise<ProjectView | null>): Promise<void> {
    if (restoring) await restoring;
    if (opening.value) return;
    opening.value = kind;
    await app.attempt(async () => {
      try {
        const view = await request();
        if (view) enter(view);
      } catch (error) {
        if (!(await ask('getProject', null))) show(null);
        throw error;
      }
    });
    opening.value = null;
  }

  function enter(view: ProjectView | null): void {
    show(view);
    const last = view?.runs.at(-1);
    app.screen = !last ? 'data' : last.state === 'finished' ? 'results' : 'progress';
  }

  function save(): void {
    const folder = opened.value?.folder;
    if (folder) void app.attempt(() => ask('saveProject', { folder, data: data.value, settings: settings.value }));
  }

  /** For a change that follows from the files, which Undo cannot take back. */
  function followFiles(changes: Partial<DataSetup>): void {
    data.value = { ...data.value, ...changes };
    save();
  }

  function editData(changes: Partial<DataSetup>): void {
    const before = data.value;
    history.record();
    followFiles(changes);
    notice.value = describeLostChoices(before, data.value);
  }

  function withRows(chosen: PairingRow[], change: (row: PairingRow) => Partial<PairingRow>): Pick<DataSetup, 'rows'> {
    const rows = new Set(chosen);
    return { rows: data.value.rows.map((row) => (rows.has(row) ? { ...row, ...change(row) } : row)) };
  }

  /** Leaves included subjects out, and takes left-out ones back. */
  function toggleRow(...toggled: PairingRow[]): void {
    editData(withRows(toggled, ({ included }) => ({ included: !included, untilComplete: undefined })));
  }

  function editSettings(changes: Partial<Record<SettingName, unknown>>): void {
    const names = Object.keys(changes);
    history.record(names.length === 1 ? names[0] : undefined);
    draft.value = { ...draft.value, ...changes };
    if (faults.value.size > 0) return;
    settings.value = settingsSchema.parse(draft.value);
    save();
  }

  return {
    opened,
    data,
    settings,
    draft,
    faults,
    opening,
    notice,
    canUndo: history.canUndo,
    canRedo: history.canRedo,
    undo: history.undo,
    redo: history.redo,
    editData,
    followFiles,
    toggleRow,
    leaveOutUntilComplete: (rows: PairingRow[]) =>
      editData(withRows(rows, () => ({ included: false, untilComplete: true }))),
    takeBack: (rows: PairingRow[]) => followFiles(withRows(rows, () => ({ included: true, untilComplete: undefined }))),
    editSettings,
    restore: () =>
      (restoring = switchProject('project', () => ask('getProject', null)).finally(() => (restoring = null))),
    create: () => switchProject('project', () => ask('newProject', null)),
    open: (folder: string | null) => switchProject('project', () => ask('openProject', folder)),
    openSurfaceDemo: () => switchProject('demo', () => ask('openDemo', 'surface')),
    openDemo: () => switchProject('demo', () => ask('openDemo', null)),
    close: () => app.attempt(async () => (await ask('closeProject', null)) && show(null)),
    relink: () =>
      app.attempt(async () => {
        const view = await ask('relink', null);
        if (view) show(view);
      }),
  };
});

/** Calls back whenever another project is opened, or the open one is closed, so that a store can forget it. */
export function onOtherProject(forget: () => void): void {
  const project = useProject();
  watch(() => project.opened?.folder, forget, { flush: 'sync' });
}
