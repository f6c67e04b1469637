<script setup lang="ts">
import { computed, ref } from 'vue';
import { capitalised, describeNumber, describeP, fixed, percent } from '../../contract/common/wording';
import { wordsOf } from '../../core/analysis/resolve';
import { assembleFindings, shownClusters, withEvidence } from '../../core/findings/findings';
import { sharesShownBy } from '../../core/findings/overlap';
import { summaryOf } from '../../core/findings/summary';
import { ask } from '../bridge';
import ProblemNote from '../parts/ProblemNote.vue';
import RunFacts from '../parts/RunFacts.vue';
import { useResults } from '../stores/results';
import { useRuns } from '../stores/runs';
import { useLatest } from '../use-latest';

const MOST_CLUSTERS = 20;

const props = defineProps<{ run: number }>();
const [runs, results] = [useRuns(), useResults()];
const choices = computed(() => runs.choices.filter(({ value }) => value !== props.run));
const other = ref(choices.value.at(-1)?.value ?? null);
const both = computed(() =>
  [props.run, other.value].flatMap((wanted) => runs.finished.filter(({ number }) => number === wanted)),
);

const { value: theirs, problem } = useLatest(
  () => other.value,
  async (run) => {
    const view = await ask('getResults', run);
    const labelling = view.labels && { ...view.labels, regionNames: new Map(view.labels.regionNames) };
    return { run, findings: withEvidence(assembleFindings({ ...view, labelling }, view.rule), view.evidence) };
  },
);
const sides = computed(() => {
  if (!results.findings || results.view?.run !== props.run || theirs.value?.run !== other.value) return [];
  const pair = [{ run: props.run, findings: results.findings }, theirs.value];
  return pair.map(({ run, findings }, at) => ({
    run,
    otherRun: pair[1 - at].run,
    words: wordsOf(findings.record),
    headline: summaryOf(findings, 'window').headline,
    clusters: shownClusters(findings).slice(0, MOST_CLUSTERS),
    shares: sharesShownBy(findings, pair[1 - at].findings),
  }));
});
</script>

<template>
  <v-card class="panel stack">
    <div class="line ga-3">
      <h1 class="flex-1-1">Run {{ run }} beside another run</h1>
      <v-select v-if="choices.length > 0" v-model="other" label="The other run" max-width="28rem" :items="choices" />
    </div>
    <p v-if="choices.length === 0" class="hint">This needs a second finished run.</p>
    <RunFacts v-else :runs="both" />
    <ProblemNote v-if="problem" :problem="problem" />
  </v-card>
  <div class="sides">
    <v-card
      v-for="side in sides"
      :key="side.run"
      tag="section"
      class="panel stack"
      :aria-label="`Findings of run ${side.run}`"
    >
      <h2>Run {{ side.run }}</h2>
      <p>{{ side.headline }}</p>
      <table v-if="side.clusters.length > 0" class="grid-table">
        <thead>
          <tr>
            <th>Cluster</th>
            <th class="number">{{ capitalised(side.words.places) }}</th>
            <th class="number">{{ side.words.sampleTitle }}</th>
            <th class="number">Corrected p</th>
            <th v-if="side.shares" class="number">Also in run {{ side.otherRun }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(cluster, at) in side.clusters" :key="cluster.id">
            <td class="text-wrap">{{ cluster.id }}. {{ cluster.name || side.words.describePoint(cluster.peak) }}</td>
            <td class="number">{{ describeNumber(cluster.voxels) }}</td>
            <td class="number" :class="`text-${cluster.sign}`">{{ fixed(cluster.sampleCorrelation, 2) }}</td>
            <td class="number">{{ describeP(cluster.pFwe) }}</td>
            <td v-if="side.shares" class="number">{{ percent(side.shares[at]) }}</td>
          </tr>
        </tbody>
      </table>
    </v-card>
  </div>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 32rem), 1fr));
  align-items: start;
  gap: 0.75rem;
}
</style>
