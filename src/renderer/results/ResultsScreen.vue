<script setup lang="ts">
import { mdiBrain } from '@mdi/js';
import { computed, ref, watch } from 'vue';
import { questionOf } from '../../core/analysis/resolve';
import EmptyState from '../parts/EmptyState.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useResults } from '../stores/results';
import { useRuns } from '../stores/runs';
import ClusterDetails from './ClusterDetails.vue';
import DiagnosticsPanel from './DiagnosticsPanel.vue';
import FindingsPanel from './FindingsPanel.vue';
import GroupMaps from './GroupMaps.vue';
import RegionDetails from './RegionDetails.vue';
import RunDetails from './RunDetails.vue';
import SummaryCard from './SummaryCard.vue';
import ViewerPanel from './ViewerPanel.vue';
import WholeMaskDetails from './WholeMaskDetails.vue';

const results = useResults();
const runs = useRuns();
const tab = ref<'cluster' | 'groups' | 'diagnostics' | 'run'>('cluster');
const question = computed(() => results.view && questionOf(results.view.record.design));
const hasGroupSlices = computed(() => Boolean(results.view?.mask.grid && question.value?.compared.length));
const subject = computed(() => {
  if (results.listsRegions) return 'This region';
  return results.wholeMask && !results.chosen ? 'Whole mask' : 'This cluster';
});
watch([() => results.chosenRegion?.label, hasGroupSlices], ([region, hasSlices]) => {
  if (region !== undefined || (!hasSlices && tab.value === 'groups')) tab.value = 'cluster';
});
</script>

<template>
  <EmptyState
    v-if="runs.shown === null"
    :icon="mdiBrain"
    title="No results yet"
    text="They appear here when a run has finished."
    :next="runs.runs.length > 0 ? 'progress' : 'analysis'"
  />
  <div v-else-if="results.problem" class="screen">
    <div class="narrow stack">
      <h1>The results of run {{ runs.shown }} cannot be read</h1>
      <ProblemNote :problem="results.problem" />
    </div>
  </div>
  <div v-else-if="!results.view || !results.findings || results.view.run !== runs.shown" class="empty" role="status">
    <v-progress-circular indeterminate color="primary" aria-label="Opening the results" />
    <h1 class="hint">Opening the results…</h1>
  </div>
  <div v-else :key="results.view.key" class="screen layout">
    <SummaryCard class="summary" :view="results.view" :run="results.view.run" :findings="results.findings" />
    <ViewerPanel :view="results.view" />
    <div class="stack side">
      <FindingsPanel class="findings" :view="results.view" :findings="results.findings" />
      <v-card tag="section" class="details d-flex flex-column" aria-label="Details">
        <v-tabs v-model="tab" class="border-b flex-0-0" density="compact">
          <v-tab value="cluster">{{ subject }}</v-tab>
          <v-tab v-if="hasGroupSlices" value="groups">{{ question?.words.comparedTitle }}</v-tab>
          <v-tab value="diagnostics">Diagnostics</v-tab>
          <v-tab value="run">This run</v-tab>
        </v-tabs>
        <div :key="tab" class="panel scroll flex-1-1" role="tabpanel" tabindex="0" aria-label="Details">
          <DiagnosticsPanel v-if="tab === 'diagnostics'" :view="results.view" />
          <GroupMaps
            v-else-if="tab === 'groups' && results.view.mask.grid"
            :view="results.view"
            :mask="results.view.mask"
          />
          <RunDetails v-else-if="tab === 'run'" :view="results.view" :run="results.view.run" />
          <RegionDetails v-else-if="results.chosenRegion" :findings="results.findings" :region="results.chosenRegion" />
          <p v-else-if="results.listsRegions" class="empty hint">Choose a region, in the table or in the viewer.</p>
          <ClusterDetails v-else-if="results.chosen" :findings="results.findings" :cluster="results.chosen" />
          <WholeMaskDetails v-else :findings="results.findings" />
        </div>
      </v-card>
    </div>
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  /* On a low display the screen scrolls, rather than squeeze the viewer and the table. */
  grid-template: max-content minmax(38rem, 1fr) / minmax(0, 1fr) clamp(38rem, 40%, 48rem);
  gap: 0.75rem;
  padding: 0.75rem;
}
.side {
  min-height: 0;
}
.summary {
  grid-column: 1 / -1;
}
.findings {
  flex: 0 1 auto;
  max-height: 52%;
}
.details {
  flex: 1 1 0;
  min-height: 0;
}
/* The details of a cluster, a region and the whole mask. */
:deep(.set-details) {
  font-size: 0.87rem;
}
:deep(.set-plot) {
  flex: 1 0 9rem;
  min-height: 9rem;
  max-height: 26rem;
}
.scroll:focus-visible {
  outline-offset: -3px;
}
</style>
