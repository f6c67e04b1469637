import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef } from 'vue';
import type { Problem } from '../../contract/common/problem';
import { DEFAULT_BAND, type FalffOptions, type FalffOutcome, type Series } from '../../contract/tools/falff';
import { withoutSharedFolders } from '../../core/cohort/pairing/subject-ids';
import { requireOptions, timingOf, timingWarnings } from '../../core/falff/timing';
import { ask, problemOf } from '../bridge';
import { useApp } from './app';
import { useJobs } from './jobs';

function faultOf(check: () => unknown): Problem | null {
  try {
    check();
    return null;
  } catch (error) {
    return problemOf(error);
  }
}

/** The fALFF tool's list, form and result, which last while other screens are shown. */
export const useFalff = defineStore('falff', () => {
  const [app, jobs] = [useApp(), useJobs()];
  const found = shallowRef<Series[]>([]);
  const unreadable = shallowRef<Problem[]>([]);
  const searching = ref(false);
  const filter = ref('');
  const form = reactive({ repetitionTime: '', low: String(DEFAULT_BAND.low), high: String(DEFAULT_BAND.high) });
  const outcome = shallowRef<FalffOutcome | null>(null);

  /** What the list calls each series. The filter looks at no more than that. */
  const names = computed(() => {
    const shown = withoutSharedFolders(found.value.map(({ path }) => path));
    return new Map(found.value.map((one, at) => [one, shown[at]]));
  });
  const series = computed(() =>
    found.value.filter((one) => names.value.get(one)?.toLowerCase().includes(filter.value.trim().toLowerCase())),
  );
  const options = computed((): FalffOptions => ({
    band: { low: parseFloat(form.low), high: parseFloat(form.high) },
    repetitionTime: form.repetitionTime === '' ? null : Number(form.repetitionTime),
  }));
  const formFault = computed(() => faultOf(() => requireOptions(options.value)));
  /** One for each of the series. */
  const faults = computed(() =>
    series.value.map((one) => (formFault.value ? null : faultOf(() => timingOf(one, options.value)))),
  );
  const obstacle = computed(() => formFault.value ?? faults.value.find((fault) => fault !== null) ?? null);

  async function add(kind: 'folder' | 'files'): Promise<void> {
    searching.value = true;
    await app.attempt(async () => {
      const picked = await ask('pickSeries', kind);
      if (!picked) return;
      found.value = [...new Map([...found.value, ...picked.series].map((one) => [one.path, one])).values()];
      unreadable.value = picked.problems;
    });
    searching.value = false;
  }

  function remove(gone: Series[]): void {
    found.value = found.value.filter((one) => !gone.includes(one));
    if (found.value.length === 0) [filter.value, unreadable.value, outcome.value] = ['', [], null];
  }

  function make(): Promise<void> {
    const order = { ...options.value, files: series.value.map(({ path }) => path) };
    outcome.value = null;
    return app.attempt(async () => (outcome.value = await jobs.follow('falff', () => ask('makeFalff', order))));
  }

  return {
    found,
    unreadable,
    searching,
    filter,
    form,
    outcome,
    names,
    series,
    faults,
    obstacle,
    warnings: computed(() => (obstacle.value ? [] : timingWarnings(series.value, options.value))),
    add,
    remove,
    make,
  };
});
