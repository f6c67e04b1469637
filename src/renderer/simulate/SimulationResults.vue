<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Triple } from '../../contract/study/space';
import { MEASURES, MEASURES_NOTE, SIGNS, type SimulationView } from '../../contract/tools/simulation';
import { simulationHeadings } from '../../contract/tools/simulation-options';
import { OUTCOME_LEGEND } from '../../core/publish/figures/legends';
import { outcomeSlices } from '../../core/publish/pictures/outcome-slices';
import { viewAxis } from '../../core/publish/pictures/slices';
import { describeSimulation, summaryCells } from '../../core/simulation/describe';
import { asCourse, powerCurve, powerText, WANTED_POWER } from '../../core/simulation/power';
import { middleOf } from '../../core/space/neighbours';
import MethodSlices from '../compare/MethodSlices.vue';
import BandChart from '../parts/BandChart.vue';
import ProblemList from '../parts/ProblemList.vue';
import { useSimulation } from './store';

const TITLES = Object.values(MEASURES);

const props = defineProps<{ view: SimulationView }>();
const form = useSimulation();
const cells = computed(() => summaryCells(props.view.simulation));
const warnings = computed(() =>
  props.view.simulation.warnings.map((cause) => ({ severity: 'warning', cause }) as const),
);
const headings = computed(() => simulationHeadings(props.view.simulation.options));
const curve = computed(() => powerCurve(props.view.simulation));
const shown = ref(0);
const point = shallowRef<Triple>([0, 0, 0]);
watch(
  () => props.view.pictures,
  (pictures) => {
    const start = middleOf(pictures[0].mask);
    [start[viewAxis(pictures[0].mask.grid)]] = outcomeSlices(pictures[0], 1);
    [shown.value, point.value] = [pictures.length - 1, start];
  },
  { immediate: true },
);
</script>

<template>
  <v-card tag="section" class="panel stack" aria-label="Results">
    <div class="line">
      <h2 class="flex-1-1">Results</h2>
      <span v-if="form.savedTo" class="hint path" role="status">Saved to {{ form.savedTo }}</span>
      <v-btn v-if="form.savedTo" @click="form.show">Show the files</v-btn>
      <v-btn color="primary" @click="form.save">Save a copy…</v-btn>
    </div>
    <p class="font-weight-medium">{{ powerText(view.simulation) }}</p>
    <BandChart
      v-if="curve && curve.points.length > 1"
      class="power"
      :course="asCourse(curve)"
      :reference="100 * WANTED_POWER"
      :x-label="headings.subjects"
      y-label="Power (%)"
      label="Power at each sample size, with its 95% confidence interval"
    />
    <p class="hint">{{ describeSimulation(view.simulation) }}</p>
    <ProblemList :problems="warnings" />
    <div class="scroll" tabindex="0" role="group" aria-label="Table of scores">
      <table class="grid-table" aria-label="Scores">
        <thead>
          <tr>
            <th rowspan="2">{{ headings.subjects }}</th>
            <th rowspan="2">Method</th>
            <th v-for="sign in SIGNS" :key="sign" :colspan="TITLES.length" class="sign" :class="`text-${sign}`">
              {{ headings[sign] }}
            </th>
          </tr>
          <tr>
            <th v-for="(title, column) in [...TITLES, ...TITLES]" :key="column" class="number">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([subjects, method, ...scores], row) in cells" :key="row">
            <td :class="{ repeated: subjects === cells[row - 1]?.[0] }">
              <span>{{ subjects }}</span>
            </td>
            <td>{{ method }}</td>
            <td v-for="(score, column) in scores" :key="column" class="number">{{ score }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <p class="hint">{{ MEASURES_NOTE }}</p>
    <div class="line flex-wrap ga-4 mt-2">
      <h3 id="first-replicate">The first replicate</h3>
      <div
        v-if="view.pictures.length > 1"
        class="line flex-wrap ga-4"
        role="radiogroup"
        aria-labelledby="first-replicate"
      >
        <label v-for="({ subjects }, index) in view.pictures" :key="subjects" class="tick">
          <input v-model="shown" type="radio" name="size" :value="index" />{{ subjects }}
          {{ headings.subjects.toLowerCase() }}
        </label>
      </div>
    </div>
    <MethodSlices v-model="point" :maps="view.pictures[shown]" :legend="OUTCOME_LEGEND" />
  </v-card>
</template>

<style scoped>
.power {
  max-width: 34rem;
  height: 15rem;
}
.grid-table .sign {
  text-align: center;
}
.sign::first-letter {
  text-transform: uppercase;
}
/* Still read aloud, but the eye finds each sample size's first row. */
.repeated span {
  opacity: 0;
}
</style>
