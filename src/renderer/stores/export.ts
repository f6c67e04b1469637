import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import {
  figureStyleSchema,
  JOURNALS,
  journalStyle,
  parsePositions,
  type ExportPreview,
  type FigureStyle,
  type FileSet,
  type JournalName,
  type PanelName,
} from '../../contract/tools/export';
import type { Request } from '../../contract/window/ipc';
import { ask } from '../bridge';
import { useLatest } from '../use-latest';
import { useApp } from './app';
import { useJobs } from './jobs';
import { onOtherProject } from './project';
import { useResults } from './results';

const PREVIEW_DELAY_MS = 250;

interface ExportForm
  extends
    Record<'width' | 'dpi' | 'fontSize' | 'range', string>,
    Omit<FigureStyle, 'width' | 'dpi' | 'fontSize' | 'range' | 'slices'> {
  slices: string[];
}

function usualForm(): ExportForm {
  const { width, dpi, fontSize, ...rest } = journalStyle();
  return {
    ...rest,
    width: String(width),
    dpi: String(dpi),
    fontSize: String(fontSize),
    slices: ['', '', ''],
    range: '',
  };
}

export const useExport = defineStore('export', () => {
  const app = useApp();
  const results = useResults();
  const jobs = useJobs();
  const form = ref(usualForm());
  const item = ref<string | null>(null);
  const done = shallowRef<{ text: string; isFolder?: boolean } | null>(null);

  onOtherProject(() => ([form.value, item.value] = [usualForm(), null]));
  watch(
    () => results.view?.key,
    () => ([done.value, form.value.panels] = [null, []]),
  );
  // Other thresholds give other clusters.
  watch([() => results.view?.key, () => JSON.stringify(results.rule)], () => (form.value.plotted = null));

  /** A surface's figures slice only its subcortex, and only axially. */
  const slicedAxes = computed(() => {
    const mask = results.view?.mask;
    if (mask?.surface) return mask.surface.pieces.some(({ kind }) => kind === 'voxels') ? [2] : [];
    return mask?.grid.shape.includes(1) ? [] : [0, 1, 2];
  });
  const style = computed(() => {
    const { width, dpi, fontSize, slices, range, ...rest } = form.value;
    return figureStyleSchema.safeParse({
      ...rest,
      width: Number(width),
      dpi: Number(dpi),
      fontSize: Number(fontSize),
      range: parsePositions(range),
      slices: slices.map((text, axis) => parsePositions(slicedAxes.value.includes(axis) ? text : '')),
    });
  });
  const request = computed((): Request<'exportAll'> | null =>
    results.view && style.value.success ? { run: results.view.run, rule: results.rule, style: style.value.data } : null,
  );
  const preview = useLatest(
    () => (app.screen === 'export' && request.value ? { ...request.value, item: item.value } : null),
    (wanted) => ask('previewExport', wanted),
    PREVIEW_DELAY_MS,
  );

  function chooseJournal(journal: JournalName): void {
    const { width, dpi, fontSize } = JOURNALS[journal];
    form.value = { ...form.value, journal, width: String(width), dpi: String(dpi[0]), fontSize: String(fontSize[0]) };
  }

  /** Kept through a failed preview, so that the choice can still be changed. */
  const offers = shallowRef<Pick<ExportPreview, 'items' | 'panels' | 'plottable'>>({
    items: [],
    panels: [],
    plottable: [],
  });
  watch(preview.value, (shown) => (offers.value = shown ?? offers.value));
  const panels = computed(() =>
    form.value.panels.length > 0
      ? form.value.panels
      : offers.value.panels.flatMap(({ name, isShown }) => (isShown ? name : [])),
  );

  function showPanel(name: PanelName, isShown: boolean): void {
    form.value.panels = isShown ? [...panels.value, name] : panels.value.filter((other) => other !== name);
    item.value = null;
  }

  async function perform(work: (request: Request<'exportAll'>) => Promise<typeof done.value>): Promise<void> {
    const given = request.value;
    done.value = null;
    if (given) await app.attempt(async () => (done.value = await work(given)));
  }

  async function save(set: FileSet): Promise<void> {
    await perform((given) =>
      jobs
        .follow('export', () => ask('exportAll', { ...given, set }))
        .then((folder) => (folder === null ? null : { text: `Exported to ${folder}`, isFolder: true })),
    );
  }

  return {
    form,
    slicedAxes,
    item,
    done,
    chooseJournal,
    offers,
    panels,
    showPanel,
    save,
    busy: computed(() => jobs.shares.has('export')),
    fault: computed(() => style.value.error?.issues[0].message ?? null),
    preview: preview.value,
    previewProblem: preview.problem,
    previewing: preview.pending,
    show: () => app.attempt(() => ask('showExport', null)),
    copyTable: (name: string) =>
      perform((given) =>
        ask('copyTable', { ...given, item: name }).then(() => ({
          text: 'Copied. Paste it into Word or a spreadsheet.',
        })),
      ),
    saveSubjects: () =>
      perform((given) =>
        ask('exportSubjects', given).then((file) => (file === null ? null : { text: `Saved ${file}` })),
      ),
  };
});
