<script setup lang="ts">
import { mdiPause, mdiPlay } from '@mdi/js';
import { computed } from 'vue';
import { describeDuration, STAGES, type Progress } from '../../contract/run/progress';
import type { RunView } from '../../contract/window/views';
import { describeRun } from '../parts/format';
import { useRuns } from '../stores/runs';
import LiveMap from './LiveMap.vue';

const props = defineProps<{ run: RunView }>();
const runs = useRuns();

const paused = computed(() => props.run.state === 'paused');
const progress = computed((): Progress =>
  runs.progress?.run === props.run.number
    ? runs.progress.progress
    : { stage: 'load', share: 0, secondsLeft: null, paused: false },
);
</script>

<template>
  <v-card tag="section" class="panel stack pa-5" :aria-label="`Run ${run.number}`">
    <div class="line">
      <div class="flex-1-1">
        <h1 aria-live="polite">{{ paused ? 'Paused' : STAGES[progress.stage] }}</h1>
        <p class="hint">Run {{ run.number }} · {{ describeRun(run) }}</p>
      </div>
      <v-btn
        :prepend-icon="paused ? mdiPlay : mdiPause"
        color="primary"
        :variant="paused ? 'flat' : 'tonal'"
        @click="runs.control(paused ? 'resumeRun' : 'pauseRun', run.number)"
      >
        {{ paused ? 'Resume' : 'Pause' }}
      </v-btn>
      <v-btn title="Finished parts are kept, and the run can be resumed" @click="runs.control('cancelRun', run.number)"
        >Cancel</v-btn
      >
    </div>
    <v-progress-linear :model-value="Math.floor(100 * progress.share)" height="10" aria-label="Share done" />
    <div class="line justify-space-between">
      <strong>{{ Math.floor(100 * progress.share) }}% done</strong>
      <span class="hint">{{
        progress.secondsLeft === null
          ? 'Working out the time left…'
          : `About ${describeDuration(progress.secondsLeft)} left`
      }}</span>
    </div>
    <LiveMap :map="runs.live?.run === run.number ? runs.live : null" />
  </v-card>
</template>
