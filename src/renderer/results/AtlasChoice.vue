<script setup lang="ts">
import { computed } from 'vue';
import type { ResultsView } from '../../contract/window/views';
import ProblemList from '../parts/ProblemList.vue';
import { useResults } from '../stores/results';

const props = defineProps<{ view: ResultsView }>();
const results = useResults();
const removable = computed(() => props.view.labels?.own === true || props.view.atlasProblem !== null);
const probabilities = computed(() =>
  [...new Set([0, 0.1, 0.25, 0.5, 0.75, props.view.labels?.probability ?? 0])]
    .sort((a, b) => a - b)
    .map((value) => ({ value, title: `${Math.round(100 * value)}%` })),
);
</script>

<template>
  <div class="line">
    <h2>Atlas</h2>
    <span class="hint clip" :title="view.labels?.atlas">{{ view.labels?.atlas ?? 'None' }}</span>
    <v-btn class="ml-auto" size="small" @click="results.pickAtlas">Use my own atlas…</v-btn>
    <v-btn v-if="removable" size="small" variant="text" aria-label="Remove my atlas" @click="results.clearAtlas"
      >Remove</v-btn
    >
  </div>
  <v-select
    v-if="view.labels && view.labels.probability !== null"
    :model-value="view.labels.probability"
    :items="probabilities"
    label="Least probability for a label"
    class="flex-0-0"
    max-width="16rem"
    @update:model-value="results.setAtlasProbability"
  />
  <ProblemList v-if="view.labels?.problems.length" :problems="view.labels.problems" />
</template>
