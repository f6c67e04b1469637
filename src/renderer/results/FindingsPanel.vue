<script setup lang="ts">
import { computed } from 'vue';
import type { ResultsView } from '../../contract/views';
import { counted } from '../../contract/wording';
import { headline, headlineClusters } from '../../core/publish/statements';
import ProblemNote from '../parts/ProblemNote.vue';
import { useResults } from '../stores/results';
import ClusterRuleFields from './ClusterRuleFields.vue';
import ClusterTable from './ClusterTable.vue';

const props = defineProps<{ view: ResultsView }>();
const emit = defineEmits<{ showWarnings: [] }>();
const results = useResults();

const warnings = computed(() => props.view.record.warnings.length);
const noLabels = computed(() =>
  props.view.labels ? undefined : props.view.record.checks.find(({ cause }) => cause.startsWith('No AAL labels')),
);
</script>

<template>
  <v-card tag="section" class="panel stack" aria-label="Findings">
    <div class="line align-start">
      <h1 class="flex-1-1" aria-live="polite">{{ headline(results.clusters, view.record.settings.permutations) }}</h1>
      <v-btn v-if="warnings > 0" size="small" color="warning" @click="emit('showWarnings')">{{
        counted(warnings, 'warning')
      }}</v-btn>
    </div>
    <ClusterRuleFields />
    <ProblemNote v-if="view.atlasProblem" :problem="view.atlasProblem" />
    <p v-if="headlineClusters(results.clusters).length === 0" class="hint">
      That does not show that the modalities are unrelated: {{ counted(view.record.study.subjectCount, 'subject') }} may
      be too few for a weak correlation.
    </p>
    <template v-if="results.clusters.length > 0">
      <ClusterTable class="table" />
      <p class="hint mt-n2">
        ● confirmed &ensp; ○ not confirmed &ensp; <span class="text-positive">positive</span> &ensp;
        <span class="text-negative">negative</span>
      </p>
    </template>
    <ProblemNote
      v-if="noLabels"
      :problem="{ ...noLabels, remedy: 'You can load an atlas of your own under This run.' }"
    />
  </v-card>
</template>

<style scoped>
h1 {
  font-size: 1.1rem;
}
.table {
  flex: 0 1 auto;
  min-height: 3.8rem;
  margin-inline: -0.4rem;
}
</style>
