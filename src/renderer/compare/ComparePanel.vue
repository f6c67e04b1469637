<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { capitalised, counted, percent } from '../../contract/common/wording';
import { COMPARATOR_NAMES } from '../../contract/follow-ups/comparison';
import type { Triple } from '../../contract/study/space';
import { signLegend } from '../../core/publish/figures/legends';
import { middleOf } from '../../core/space/neighbours';
import { ask } from '../bridge';
import JobProgress from '../parts/JobProgress.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { useJobs } from '../stores/jobs';
import { useRuns } from '../stores/runs';
import { useLatest } from '../use-latest';
import MethodSlices from './MethodSlices.vue';
import MethodSurfaces from './MethodSurfaces.vue';

const MOST_CLUSTERS = 50;

const props = defineProps<{ run: number }>();
const app = useApp();
const jobs = useJobs();
const runs = useRuns();
const busy = computed(() => jobs.shares.has('compare'));
// Read from the run's folder whenever no job is writing it, so that it is found after a visit to another screen.
const saved = useLatest(
  () => (busy.value ? null : props.run),
  (run) => ask('getComparison', run),
);
const view = saved.value;
/** Not every question has them all, and an older comparison may lack one. */
const others = computed(() =>
  COMPARATOR_NAMES.filter((name) => view.value?.comparison.methods.some(({ method }) => method === name)),
);
const refusal = computed(() => runs.refusalFor('compareMethods', props.run));
const problem = computed(() => refusal.value ?? saved.problem.value);
const point = shallowRef<Triple>([0, 0, 0]);
watch(
  view,
  (next) => {
    const mask = next?.maps.mask;
    point.value = next?.comparison.clusters.at(0)?.middle ?? (mask?.grid ? middleOf(mask) : [0, 0, 0]);
  },
  { flush: 'sync' },
);
const mask = computed(() => view.value?.maps.mask);
const legend = computed(() => (view.value ? signLegend(view.value.words.legend) : []));
const regionsNote = computed(() => {
  const { atlas = null, regionCount = 0 } = view.value?.comparison ?? {};
  if (regionCount === 0) return 'Without an atlas there is no region-wise method.';
  return atlas === null
    ? `The region-wise method used ${counted(regionCount, 'even tile')}, since no atlas applies.`
    : `The region-wise method used ${counted(regionCount, 'region')} of the atlas ${atlas}.`;
});

/** A failure is shown whichever screen the user has gone to. */
const compare = (): Promise<void> => app.attempt(() => jobs.follow('compare', () => ask('compareRun', props.run)));
</script>

<template>
  <v-card class="panel stack">
    <div class="line ga-3">
      <div class="flex-1-1 stack ga-1">
        <h1>Run {{ run }} beside other methods</h1>
        <p class="hint">
          The same images, mask and covariates, analysed by the usual method for this question<template v-if="view"
            >: {{ view.words.usualMethod }}</template
          >. A method that marks more is not a better one, since each controls a different error.
        </p>
      </div>
      <v-btn v-if="view" @click="app.attempt(() => ask('showComparison', run))">Show the files</v-btn>
      <v-btn color="primary" :variant="view ? 'tonal' : 'flat'" :disabled="busy || refusal !== null" @click="compare">
        {{ view ? 'Compare again' : 'Compare' }}
      </v-btn>
    </div>
    <JobProgress name="compare" label="Reading the images and comparing" />
    <ProblemNote v-if="problem" :problem="problem" />
    <MethodSurfaces
      v-if="view && mask?.surface"
      v-model="point"
      :mask="mask"
      :panels="view.maps.panels"
      :legend="legend"
    />
    <MethodSlices v-else-if="view && mask?.grid" v-model="point" :maps="{ ...view.maps, mask }" :legend="legend" />
  </v-card>
  <template v-if="view">
    <v-card v-if="view.comparison.clusters.length > 0" class="panel stack">
      <h2 id="cluster-shares">Share of each TCGP cluster that the others find</h2>
      <div class="scroll clusters" tabindex="0" role="group" aria-labelledby="cluster-shares">
        <table class="grid-table" aria-labelledby="cluster-shares">
          <thead>
            <tr>
              <th>Cluster</th>
              <th>Sign</th>
              <th>Confirmed</th>
              <th class="number">{{ capitalised(view.words.places) }}</th>
              <th v-for="name in others" :key="name" class="number">{{ view.words.methods[name].label }}</th>
            </tr>
          </thead>
          <tbody>
            <tr
              v-for="row in view.comparison.clusters.slice(0, MOST_CLUSTERS)"
              :key="row.cluster"
              class="cursor-pointer"
              :class="{ chosen: row.middle === point }"
              @click="point = row.middle"
            >
              <td class="text-wrap">
                <button class="plain-button" title="Show this cluster">
                  {{ row.region ? `${row.cluster}. ${row.name ?? row.region}` : `Cluster ${row.cluster}` }}
                </button>
              </td>
              <td class="text-wrap" :class="`text-${row.sign}`">{{ view.words.signs[row.sign] }}</td>
              <td>{{ row.confirmed ? 'yes' : 'no' }}</td>
              <td class="number">{{ row.voxels.toLocaleString('en-US') }}</td>
              <td v-for="name in others" :key="name" class="number">{{ percent(row.shares[name] ?? 0) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-if="view.comparison.clusters.length > MOST_CLUSTERS" class="hint">
        The first {{ MOST_CLUSTERS }}. The files list all {{ view.comparison.clusters.length }}.
      </p>
    </v-card>
    <v-card class="panel stack">
      <h2 id="method-counts">{{ capitalised(view.words.places) }} that each method reports</h2>
      <table class="grid-table" aria-labelledby="method-counts">
        <thead>
          <tr>
            <th>Method</th>
            <th v-for="sign in view.words.signs" :key="sign" class="number text-wrap">{{ capitalised(sign) }}</th>
            <th class="number">Overlap</th>
            <th class="pl-6">Error control</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ method, positive, negative, dice } in view.comparison.methods" :key="method">
            <th scope="row">{{ view.words.methods[method].label }}</th>
            <td class="number">{{ positive.toLocaleString('en-US') }}</td>
            <td class="number">{{ negative.toLocaleString('en-US') }}</td>
            <td class="number">{{ dice?.toFixed(2) ?? '–' }}</td>
            <td class="text-wrap pl-6">{{ view.words.methods[method].control }}</td>
          </tr>
        </tbody>
      </table>
      <p class="hint">
        Overlap is the Dice coefficient with the first row: 1 for the same {{ view.words.places }}, 0 for none in
        common. {{ regionsNote }} TCGP's maps follow the cluster settings that the run was made with.
      </p>
    </v-card>
  </template>
</template>

<style scoped>
.clusters {
  max-height: 14rem;
}
</style>
