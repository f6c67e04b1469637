<script setup lang="ts">
import { computed } from 'vue';
import { CONTROLS } from '../../core/findings/controls';
import { detectableText } from '../../core/findings/detectable';
import { shownClusters, type Findings } from '../../core/findings/findings';
import { hiddenSelectionText, hiddenSetsText } from '../../core/findings/hidden-findings';
import { useResults } from '../stores/results';
import KeyedPlot from './KeyedPlot.vue';

/** Stands in the place of a cluster's details while none is chosen. */
const props = defineProps<{ findings: Findings }>();
const results = useResults();

const text = computed(() => {
  const { findings } = props;
  if (shownClusters(findings).length > 0)
    return 'Choose a cluster, in the table or in the viewer, to see its regions and its subjects.';
  return (
    hiddenSetsText(findings, CONTROLS.window) ??
    hiddenSelectionText(findings, CONTROLS.window) ??
    `No cluster is ${findings.permutations > 0 ? 'confirmed' : 'selected'}. ${detectableText(findings)}`
  );
});
</script>

<template>
  <div class="stack ga-2 h-100 set-details">
    <p>{{ text }}</p>
    <KeyedPlot v-if="results.wholeMask" :findings="findings" :set="results.wholeMask" />
  </div>
</template>
