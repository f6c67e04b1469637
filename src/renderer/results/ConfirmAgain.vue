<script setup lang="ts">
import type { ResultsView } from '../../contract/views';
import { PERMUTATION_ASSUMPTION } from '../../core/findings/cautions';
import { ask } from '../bridge';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';

const props = defineProps<{ view: ResultsView; run: number }>();
const app = useApp();
const project = useProject();

const confirmAgain = (): Promise<void> =>
  app.attempt(async () => {
    await ask('confirmAgain', props.run);
    app.screen = 'progress';
  });
</script>

<template>
  <ProblemNote :problem="{ severity: 'warning', cause: PERMUTATION_ASSUMPTION }">
    <p v-if="project.opened?.standalone">
      To confirm it again by sign flips, run <code class="path">{{ view.confirmCommand }}</code>
    </p>
    <v-btn
      v-else
      class="mt-1"
      size="small"
      color="primary"
      title="Starts a new run of the same study with the sign-flip test. This run is kept."
      @click="confirmAgain"
      >Confirm again by sign flips</v-btn
    >
  </ProblemNote>
</template>

<style scoped>
code {
  user-select: all;
}
</style>
