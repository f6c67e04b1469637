<script setup lang="ts">
import type { RerunName } from '../../contract/analysis/analysis';
import type { ResultsView } from '../../contract/window/views';
import { RERUNS } from '../../core/analysis/reruns';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';

const REQUESTS = { confirm: 'confirmAgain', rerun: 'runAgain' } as const;

defineProps<{ view: ResultsView; run: number; name: RerunName }>();
const [project, runs] = [useProject(), useRuns()];
</script>

<template>
  <ProblemNote :problem="{ severity: 'warning', cause: RERUNS[name].fault }">
    <p v-if="project.opened?.standalone">
      To {{ RERUNS[name].action.toLowerCase() }}, use <code class="path">{{ view.rerunCommands[name] }}</code>
    </p>
    <v-btn
      v-else
      class="mt-1"
      size="small"
      color="primary"
      title="Starts a new run of the same study. This run is kept."
      @click="runs.repeat(REQUESTS[name], run)"
      >{{ RERUNS[name].action }}</v-btn
    >
  </ProblemNote>
</template>

<style scoped>
code {
  user-select: all;
}
</style>
