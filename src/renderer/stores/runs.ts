import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Problem } from '../../contract/common/problem';
import type { Progress } from '../../contract/run/progress';
import type { Mask } from '../../contract/study/space';
import type { AppEvent, RunView } from '../../contract/window/views';
import { refusalOf, type Capability } from '../../core/analysis/capabilities';
import { ask } from '../bridge';
import { runTitle } from '../parts/format';
import { useApp } from './app';
import { useFiles } from './files';
import { useProject } from './project';
import { useStudy } from './study';

/** The running fit's map: NaN until a voxel's block is done, then its correlation if it is selected, else 0. */
export interface LiveMap {
  run: number;
  mask: Mask;
  isMni: boolean;
  values: Float32Array;
  /** The plain correlation, which stands in where nothing is fitted yet. */
  plain?: Float32Array;
  /** Changed in place, like the values. The picture polls it. */
  blocksDone: number;
}

function unfitted({ voxels }: Mask): Pick<LiveMap, 'values' | 'blocksDone'> {
  return { values: new Float32Array(voxels.length).fill(NaN), blocksDone: 0 };
}

export const useRuns = defineStore('runs', () => {
  const app = useApp();
  const project = useProject();
  const study = useStudy();
  const files = useFiles();
  const runs = shallowRef<RunView[]>([]);
  const progress = shallowRef<{ run: number; progress: Progress } | null>(null);
  const live = shallowRef<LiveMap | null>(null);
  /** The run on the Results screen. */
  const shown = ref<number | null>(null);
  const starting = ref(false);

  const active = computed(() => runs.value.find(({ state }) => state === 'running' || state === 'paused') ?? null);
  const finished = computed(() => runs.value.filter(({ state }) => state === 'finished'));

  watch(
    () => project.opened,
    (view, before) => {
      runs.value = view?.runs ?? [];
      if (view?.folder === before?.folder) return;
      [progress.value, live.value, shown.value] = [null, null, finished.value.at(-1)?.number ?? null];
    },
    { flush: 'sync', immediate: true },
  );

  function showResults(run: number): void {
    shown.value = run;
    app.screen = 'results';
  }

  function onRuns(next: RunView[]): void {
    const before = active.value?.number;
    runs.value = next;
    if (!finished.value.some(({ number }) => number === shown.value))
      shown.value = finished.value.at(-1)?.number ?? null;
    if (before === undefined || active.value?.number === before) return;
    progress.value = null;
    if (!finished.value.some(({ number }) => number === before)) return;
    // Someone who is looking at other results, or waiting on the queue, is left where they are.
    if (app.screen === 'progress' && !active.value) showResults(before);
    else if (app.screen !== 'results' || shown.value === null) shown.value = before;
  }

  function onEvent(event: AppEvent): void {
    if (event.type === 'runs' && event.folder === project.opened?.folder) onRuns(event.runs);
    if (event.type === 'progress') progress.value = event;
    if (event.type === 'fitting') {
      const plain = live.value?.run === event.run ? live.value.plain : undefined;
      live.value = {
        ...event,
        ...unfitted(event.mask),
        plain: plain?.length === event.mask.voxels.length ? plain : undefined,
      };
    }
    if (event.type === 'block' && live.value?.run === event.run) {
      const { values } = live.value;
      event.members.forEach((voxel, place) => (values[voxel] = event.correlations[place]));
      live.value.blocksDone++;
    }
  }

  async function showFirstMap(run: number): Promise<void> {
    const first = await ask('getFirstMap', run);
    if (!first || active.value?.number !== run) return;
    live.value =
      live.value?.run === run ? { ...live.value, plain: first.plain } : { run, ...first, ...unfitted(first.mask) };
  }

  async function start(): Promise<void> {
    if (!study.canRun || starting.value) return;
    starting.value = true;
    await app.attempt(async () => {
      // If a file has changed since the checks, they are made again, and the user sees what changed first.
      if (await files.look()) return;
      const numbers: number[] = [];
      for (const order of study.orders)
        numbers.push(
          await ask('startRun', order).catch((error: unknown) => {
            study.checkAgain();
            throw error;
          }),
        );
      const [run] = numbers;
      app.screen = 'progress';
      if (active.value?.number === run) void app.attempt(() => showFirstMap(run));
    });
    starting.value = false;
  }

  /** A run starts only from the screen that shows its checks, so a second press cannot queue another. */
  async function startByShortcut(): Promise<void> {
    if (app.tool !== null || project.opened?.standalone !== false) return;
    if (app.screen === 'analysis') await start();
    else if (app.screen !== 'progress' || !active.value) app.screen = 'analysis';
  }

  function refusalFor(capability: Capability, run: number): Problem | null {
    const circumstances = finished.value.find(({ number }) => number === run)?.circumstances;
    return circumstances ? refusalOf(capability, circumstances) : null;
  }

  return {
    refusalFor,
    runs,
    progress,
    live,
    shown,
    starting,
    active,
    finished,
    onEvent,
    start,
    startByShortcut,
    /** Starts a new run of a finished one's study. */
    repeat: (request: 'confirmAgain' | 'runAgain' | 'askRelative', run: number) =>
      app.attempt(async () => {
        await ask(request, run);
        app.screen = 'progress';
      }),
    rename: (run: number, name: string) => app.attempt(() => ask('renameRun', { run, name })),
    choices: computed(() => finished.value.map((run) => ({ value: run.number, title: runTitle(run) }))),
    showResults,
    control: (action: 'pauseRun' | 'resumeRun' | 'cancelRun' | 'deleteRun', run: number) =>
      app.attempt(() => ask(action, run)),
  };
});
