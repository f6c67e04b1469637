import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Problem } from '../../contract/common/problem';
import { furtherSetups } from '../../core/cohort/group-pairs';
import { matchCovariateImages } from '../../core/cohort/pairing/covariate-image';
import { designFromSetup, joinTable, rowsLackingValues, usedColumns } from '../../core/cohort/setup';
import { ask } from '../bridge';
import { useLatest } from '../use-latest';
import { useApp } from './app';
import { onOtherProject, useProject } from './project';

const CHECK_DELAY_MS = 300;
const LOWER_COVERAGE = 'leave those subjects out, or choose above to analyse places that not everyone has';
const REMEDIES: Record<Exclude<Problem['offer'], 'surface' | undefined>, string> = {
  resample:
    'If both are registered to one space, such as MNI, they can be resampled to the grid with the larger voxels.',
  flipAnalyze: 'Check a known landmark in the preview. Left and right can be swapped above.',
  zeros: `To keep those places, ${LOWER_COVERAGE}. If the zeros are real values, say so above.`,
  coverage: `Look at those images. To keep those places, ${LOWER_COVERAGE}.`,
};

/** Without the flag that the command line's remedy names. */
function forWindow(problem: Problem): Problem {
  if (problem.offer === 'surface')
    return { ...problem, remedy: problem.remedy?.replace('with --surface, once', 'under Mesh, one') };
  return problem.offer ? { ...problem, remedy: REMEDIES[problem.offer] } : problem;
}

/** What follows from the set-up: the joined covariates, the design, and its checks. */
export const useStudy = defineStore('study', () => {
  const app = useApp();
  const project = useProject();

  /** Raised to read the files again after they were mended outside the app. */
  const reading = ref(0);
  const tablePath = computed(() => project.data.table?.path ?? null);
  const table = useLatest(
    () => (tablePath.value === null ? null : { path: tablePath.value, reading: reading.value, opened: project.opened }),
    ({ path }) => ask('readTable', path),
  );
  const joined = computed(() => joinTable(project.data, table.value.value));
  const covariateMatch = computed(() => matchCovariateImages(project.data));
  const order = computed(() => ({
    ...designFromSetup(project.data, joined.value, table.value.value, covariateMatch.value),
    settings: project.settings,
  }));
  /** One for each pair of groups, or else the only one. */
  const orders = computed(() => [
    order.value,
    ...furtherSetups(project.data).map((setup) => ({
      ...designFromSetup(setup, joined.value, table.value.value, covariateMatch.value),
      settings: project.settings,
    })),
  ]);
  /** Without its table, a study that takes values from it cannot be judged. */
  const tableFault = computed(() => (usedColumns(project.data).length > 0 ? table.problem.value : null));
  const ready = computed(() => order.value.design.subjects.length > 0 && !table.pending.value && !tableFault.value);

  const inView = computed(() => app.screen === 'data' || app.screen === 'analysis');
  const check = useLatest(
    () =>
      ready.value && inView.value
        ? { design: order.value.design, settings: order.value.settings, reading: reading.value }
        : null,
    ({ design, settings }) => ask('checkStudy', { design, settings }),
    CHECK_DELAY_MS,
  );

  /** The atlas regions of the last check that passed, so that a choice among them can be mended after one that fails. */
  const regions = shallowRef<string[]>([]);
  watch(check.value, (view) => view && (regions.value = view.regions));
  onOtherProject(() => (regions.value = []));

  const error = computed(() => tableFault.value ?? (check.problem.value && forWindow(check.problem.value)));

  return {
    joined,
    covariateMatch,
    order,
    orders,
    regions,
    /** Those who lack a value that the study needs. */
    lacking: computed(() =>
      table.value.value
        ? [
            ...new Set(
              [project.data, ...furtherSetups(project.data)].flatMap((setup) => rowsLackingValues(setup, joined.value)),
            ),
          ]
        : [],
    ),
    table: table.value,
    tableProblem: table.problem,
    check: check.value,
    checking: check.pending,
    error,
    problems: computed(() =>
      [...(tableFault.value ? [] : order.value.problems), ...(check.value.value?.problems ?? [])].map(forWindow),
    ),
    canContinue: computed(() => ready.value && !error.value),
    /** Only once the data checks have ended, and passed. */
    canRun: computed(
      () => ready.value && !check.pending.value && check.value.value !== null && project.faults.size === 0,
    ),
    checkAgain: () => (reading.value += 1),
  };
});
