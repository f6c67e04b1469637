<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Problem } from '../../contract/common/problem';
import type { ResultsView } from '../../contract/window/views';
import { wordsOf } from '../../core/analysis/resolve';
import { convergenceText } from '../../core/findings/diagnostics';
import { CHAIN_COLOURS } from '../../core/publish/pictures/colours';
import { traceConvergence, traceIterations, traceTitle } from '../../core/publish/pictures/traces';
import ChartFrame from '../parts/ChartFrame.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useResults } from '../stores/results';

const props = defineProps<{ view: ResultsView }>();
const results = useResults();
const diagnostics = computed(() => props.view.record.diagnostics);
const words = computed(() => wordsOf(props.view.record));
const verdict = computed((): Problem => {
  const cause = convergenceText(diagnostics.value);
  return props.view.record.checks.find((check) => check.cause === cause) ?? { severity: 'note', cause };
});

const choices = computed(() =>
  props.view.traces.map((trace, value) => ({
    value,
    title: `${traceTitle(trace, words.value)} of ${trace.quantity === 'cluster' ? `cluster ${trace.number}` : diagnostics.value.blocks.length > 1 ? 'the least converged block' : 'the image'}`,
  })),
);
const index = ref(
  Math.max(
    0,
    props.view.traces.findIndex(
      ({ quantity, number }) => quantity === 'cluster' && !results.ruleChanged && number === results.chosen?.id,
    ),
  ),
);
const trace = computed(() => props.view.traces.at(index.value));
const iterations = computed(() => (trace.value ? traceIterations(trace.value, props.view.record.resolved.burnIn) : []));

const figures = computed(() => {
  if (!trace.value) return '';
  const { rHat, bulkEss, tailEss } = traceConvergence(trace.value, diagnostics.value);
  const { chainAgreement, acceptanceRate } = diagnostics.value;
  const parts: [string, number | null, number][] = [
    ['R-hat', rHat, 2],
    ['effective sample size', bulkEss, 0],
    ['in the tails', tailEss, 0],
    ["chains' overlap", chainAgreement, 2],
    ['acceptance', acceptanceRate, 2],
  ];
  return parts
    .flatMap(([name, value, decimals]) => (value === null ? [] : [`${name} ${value.toFixed(decimals)}`]))
    .join(' · ');
});
</script>

<template>
  <div class="stack ga-2 h-100">
    <ProblemNote :problem="verdict" />
    <template v-if="trace">
      <v-select
        v-model="index"
        class="flex-0-0 mt-1"
        :label="results.ruleChanged ? 'MCMC trace (clusters as numbered in the run)' : 'MCMC trace'"
        :items="choices"
      />
      <ChartFrame
        v-slot="{ x, y }"
        class="plot"
        :xs="iterations"
        :ys="trace.chains.flat()"
        x-label="Iteration"
        :y-label="traceTitle(trace, words)"
        label="Trace of each chain. Converged chains overlap and do not drift."
      >
        <polyline
          v-for="(chain, at) in trace.chains"
          :key="at"
          :points="chain.map((value, draw) => `${x(iterations[draw])},${y(value)}`).join(' ')"
          fill="none"
          :stroke="CHAIN_COLOURS[at % CHAIN_COLOURS.length]"
          stroke-width="0.8"
          opacity="0.8"
        />
      </ChartFrame>
      <p class="hint">{{ figures }}</p>
    </template>
  </div>
</template>

<style scoped>
.plot {
  flex: 1 0 8.5rem;
}
</style>
