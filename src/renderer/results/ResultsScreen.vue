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

const results = useResults();
const runs = useRuns();
const tab = ref<'cluster' | 'groups' | 'diagnostics' | 'run'>('cluster');
const question = computed(() => results.view && questionOf(results.view.record.design));
const hasGroupSlices = computed(() => Boolean(results.view?.mask.grid && question.value?.compared.length));
watch(
  () => hasGroupSlices.value && Boolean(question.value?.groups.length),
  (ofGroups) => (tab.value = ofGroups ? 'groups' : 'cluster'),
  { immediate: true },
);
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
    <div class="stack side">
      <SummaryCard
        class="summary"
        :view="results.view"
        :run="results.view.run"
        :findings="results.findings"
        @show-warnings="tab = 'run'"
      />
      <ViewerPanel class="viewer" :view="results.view" />
    </div>
    <div class="stack side">
      <FindingsPanel class="findings" :view="results.view" :findings="results.findings" />
      <v-card tag="section" class="details d-flex flex-column" aria-label="Details">
        <v-tabs v-model="tab" class="border-b flex-0-0" density="compact">
          <v-tab value="cluster">{{ results.listsRegions ? 'This region' : 'This cluster' }}</v-tab>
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
          <p v-else class="empty hint">
            {{
              results.clusters.length > 0
                ? 'Choose a cluster, in the table or in the viewer, to see its regions and its subjects.'
                : 'There is no cluster to describe.'
            }}
          </p>
        </div>
      </v-card>
    </div>
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  /* On a low display the screen scrolls, rather than squeeze the viewer and the table. */
  grid-template: minmax(44rem, 1fr) / minmax(0, 1fr) clamp(38rem, 40%, 48rem);
  gap: 0.75rem;
  padding: 0.75rem;
}
.side {
  min-height: 0;
}
.summary {
  flex: 0 1 auto;
  max-height: 34%;
}
.summary.expanded {
  max-height: 62%;
}
.viewer {
  flex: 1 1 0;
  min-height: 0;
}
.findings {
  flex: 0 1 auto;
  max-height: 48%;
}
.details {
  flex: 1 1 0;
  min-height: 0;
}
.scroll:focus-visible {
  outline-offset: -3px;
}
</style>
