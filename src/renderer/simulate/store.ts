import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef } from 'vue';
import { presetSettings } from '../../contract/analysis/presets';
import { settingsSchema, type SettingName } from '../../contract/analysis/settings';
import type { Problem } from '../../contract/common/problem';
import type { SimulationView, StoppedSimulation } from '../../contract/tools/simulation';
import {
  appliesTo,
  definitionOf,
  OPTION_NAMES,
  parseOptions,
  simulatedQuestion,
  type OptionName,
} from '../../contract/tools/simulation-options';
import type { KeptSimulation } from '../../contract/window/requests/compare';
import { ask, problemOf } from '../bridge';
import { useApp } from '../stores/app';
import { useJobs } from '../stores/jobs';
import { onOtherProject } from '../stores/project';
import { useRuns } from '../stores/runs';

/** The form and its last result, which outlive the screen as the job does. */
export const useSimulation = defineStore('simulation', () => {
  const app = useApp();
  const jobs = useJobs();
  const runs = useRuns();
  /** As typed, and read as the command line's flags are. */
  const texts = reactive(
    Object.fromEntries(OPTION_NAMES.map((name) => [name, String(definitionOf(name).default ?? '')])),
  ) as Record<OptionName, string>;
  // A power curve needs several sizes.
  texts.subjects = '25, 50, 100';
  const draft = shallowRef<Record<SettingName, unknown>>(presetSettings('quick'));
  const wantedRun = ref<number | null>(null);
  const view = shallowRef<SimulationView | null>(null);
  const stopped = shallowRef<StoppedSimulation | null>(null);
  const problem = shallowRef<Problem | null>(null);
  const savedTo = ref<string | null>(null);
  const startedAt = ref(0);

  onOtherProject(() => (wantedRun.value = null));

  const names = computed(() =>
    OPTION_NAMES.filter(
      (name) =>
        appliesTo(texts.design, name) && name !== 'groups' && (name !== 'baseline' || texts.question !== 'correlation'),
    ),
  );
  const options = computed(() => parseOptions(Object.fromEntries(names.value.map((name) => [name, texts[name]]))));
  const settings = computed(() => settingsSchema.safeParse(draft.value));
  const faults = computed(() => {
    const issues = [options, settings].flatMap(({ value }) => value.error?.issues ?? []);
    return new Map(issues.map(({ path, message }) => [path[0], `This ${message}.`]));
  });
  const run = computed(
    () => (runs.finished.find(({ number }) => number === wantedRun.value) ?? runs.finished.at(-1))?.number ?? null,
  );
  const busy = computed(() => jobs.shares.has('simulate'));
  /** Why the chosen run cannot be simulated from, if that is so. */
  const runFault = computed(() =>
    run.value === null
      ? 'Open a project that has a finished run.'
      : runs.refusalFor('simulateFromRun', run.value)?.cause,
  );
  const ready = computed(() => !busy.value && faults.value.size === 0 && (texts.design !== 'run' || !runFault.value));

  async function lookForStopped(): Promise<void> {
    stopped.value = await ask('getStoppedSimulation', null);
  }

  async function follow(work: () => Promise<KeptSimulation | null>, since = Date.now()): Promise<void> {
    [problem.value, stopped.value, startedAt.value] = [null, null, since];
    try {
      const made = await jobs.follow('simulate', work);
      if (made) [view.value, savedTo.value] = [made.view, made.savedTo];
    } catch (error) {
      problem.value = problemOf(error);
    }
    await lookForStopped();
  }

  /** The form then shows what is being simulated. */
  async function resume(): Promise<void> {
    if (!stopped.value) return;
    for (const name of OPTION_NAMES) texts[name] = String(stopped.value.options[name] ?? '');
    texts.question = simulatedQuestion(stopped.value.options);
    draft.value = stopped.value.settings;
    await follow(() => ask('resumeSimulation', null));
  }

  async function start(): Promise<void> {
    if (!options.value.success || !settings.value.success) return;
    const request = {
      options: options.value.data,
      settings: settings.value.data,
      run: texts.design === 'run' ? run.value : null,
    };
    await follow(() => ask('simulate', request));
  }

  return {
    ...{ texts, draft, wantedRun, view, problem, savedTo, startedAt, names, faults, run, runFault, busy, ready, start },
    ...{ stopped, lookForStopped, resume, follow },
    save: () => app.attempt(async () => (savedTo.value = (await ask('saveSimulation', null)) ?? savedTo.value)),
    show: () => app.attempt(() => ask('showSimulation', null)),
  };
});
