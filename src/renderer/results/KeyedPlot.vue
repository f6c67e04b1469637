<script setup lang="ts">
import type { Findings } from '../../core/findings/findings';
import type { WithGroups } from '../../core/findings/group-estimates';
import PlotKey from './PlotKey.vue';
import SetPlots from './SetPlots.vue';

/** The plot of an atlas region or of the whole mask, over its key. */
defineProps<{ findings: Findings; set: WithGroups & { sampleCorrelation: number } }>();
</script>

<template>
  <SetPlots
    class="set-plot"
    :findings="findings"
    :set="set"
    :sign="set.sampleCorrelation < 0 ? 'negative' : 'positive'"
    :ringed="[]"
  />
  <p class="hint"><PlotKey :findings="findings" :set="set" /></p>
</template>
