<script setup lang="ts">
import { mdiPlay } from '@mdi/js';
import { computed, onMounted, ref, watch } from 'vue';
import { describeDuration } from '../../contract/run/progress';
import { describeStopped } from '../../contract/tools/simulation';
import JobProgress from '../parts/JobProgress.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useJobs } from '../stores/jobs';
import SimulationForm from './SimulationForm.vue';
import SimulationResults from './SimulationResults.vue';
import { useSimulation } from './store';

/** Before either of these, the pace is mostly that of setting up. */
const SETTLED = { share: 0.03, seconds: 60 };

const form = useSimulation();
const jobs = useJobs();
const results = ref<HTMLElement>();
const timeLeft = computed(() => {
  const share = jobs.shares.get('simulate') ?? 0;
  const spent = (Date.now() - form.startedAt) / 1000;
  return share > (spent > SETTLED.seconds ? 0 : SETTLED.share) ? describeDuration((spent * (1 - share)) / share) : null;
});
onMounted(form.lookForStopped);
watch(
  () => form.view,
  () => results.value?.scrollIntoView(),
  { flush: 'post' },
);
</script>

<template>
  <div class="screen">
    <div class="stack page">
      <v-card class="panel stack">
        <div class="line ga-6">
          <div class="flex-1-1 stack ga-1">
            <h1>Simulate and estimate power</h1>
            <p class="hint">
              Draw studies whose answer is known, and see how much of it each method finds. To plan a study, choose
              spheres in the brain, give the correlation and smoothness that you expect, and try several sample sizes.
            </p>
          </div>
          <v-btn
            size="large"
            color="primary"
            variant="flat"
            :prepend-icon="mdiPlay"
            :disabled="!form.ready"
            @click="form.start"
          >
            Simulate
          </v-btn>
        </div>
        <JobProgress name="simulate" label="Simulating" />
        <div v-if="form.stopped?.finished && !form.busy" class="line">
          <span role="status">{{ describeStopped(form.stopped) }}</span>
          <v-btn @click="form.resume">Resume it</v-btn>
        </div>
        <p v-if="timeLeft" class="hint">About {{ timeLeft }} left. It goes on if you leave this screen.</p>
        <p v-if="form.faults.size > 0" class="text-error">A field below, or under Every setting, needs mending.</p>
        <ProblemNote v-if="form.problem" :problem="form.problem" />
      </v-card>
      <SimulationForm />
      <div ref="results">
        <SimulationResults v-if="form.view" :view="form.view" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.page {
  max-width: 80rem;
  margin: 0 auto;
}
.page > div:last-child {
  scroll-margin-top: 1rem;
}
</style>
