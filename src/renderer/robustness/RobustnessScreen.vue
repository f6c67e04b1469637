<script setup lang="ts">
import { mdiScaleBalance } from '@mdi/js';
import { ref } from 'vue';
import ComparePanel from '../compare/ComparePanel.vue';
import EmptyState from '../parts/EmptyState.vue';
import { useRuns } from '../stores/runs';
import PriorsPanel from './PriorsPanel.vue';

const runs = useRuns();
const tab = ref<'methods' | 'priors'>('methods');
</script>

<template>
  <EmptyState
    v-if="runs.shown === null"
    :icon="mdiScaleBalance"
    title="Nothing to compare yet"
    text="A finished run can be set beside other methods and other priors here."
    :next="runs.runs.length > 0 ? 'progress' : 'analysis'"
  />
  <div v-else class="screen">
    <div class="stack wide">
      <v-tabs v-model="tab" class="border-b flex-0-0" density="compact">
        <v-tab value="methods">Other methods</v-tab>
        <v-tab value="priors">Other priors</v-tab>
      </v-tabs>
      <ComparePanel v-if="tab === 'methods'" :key="`methods ${runs.shown}`" :run="runs.shown" />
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
