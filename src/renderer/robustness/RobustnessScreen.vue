<script setup lang="ts">
import { mdiScaleBalance } from '@mdi/js';
import { ref } from 'vue';
import ComparePanel from '../compare/ComparePanel.vue';
import TwoRuns from '../compare/TwoRuns.vue';
import EmptyState from '../parts/EmptyState.vue';
import { useRuns } from '../stores/runs';
import PriorsPanel from './PriorsPanel.vue';

const runs = useRuns();
const tab = ref<'methods' | 'priors' | 'runs'>('methods');
</script>

<template>
  <EmptyState
    v-if="runs.shown === null"
    :icon="mdiScaleBalance"
    title="Nothing to compare yet"
    text="A finished run can be set beside other methods, other priors and other runs here."
    :next="runs.runs.length > 0 ? 'progress' : 'analysis'"
  />
  <div v-else class="screen">
    <div class="stack wide">
      <div class="line flex-wrap ga-3">
        <v-tabs v-model="tab" class="border-b flex-1-1" density="compact">
          <v-tab value="methods">Other methods</v-tab>
          <v-tab value="priors">Other priors</v-tab>
          <v-tab value="runs">Another run</v-tab>
        </v-tabs>
        <v-select v-model="runs.shown" label="Run" min-width="16rem" max-width="28rem" :items="runs.choices" />
      </div>
      <ComparePanel v-if="tab === 'methods'" :key="`methods ${runs.shown}`" :run="runs.shown" />
      <TwoRuns v-else-if="tab === 'runs'" :key="`runs ${runs.shown}`" :run="runs.shown" />
      <PriorsPanel v-else :key="`priors ${runs.shown}`" :run="runs.shown" />
    </div>
  </div>
</template>

<style scoped>
.wide {
  max-width: 80rem;
  margin: 0 auto;
}
</style>
