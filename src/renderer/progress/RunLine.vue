<script setup lang="ts">
import { mdiAlertOctagon, mdiCheckCircle, mdiClockOutline, mdiStopCircleOutline } from '@mdi/js';
import { computed } from 'vue';
import type { RunState, RunView } from '../../contract/views';
import { describeRun } from '../parts/format';
import ProblemNote from '../parts/ProblemNote.vue';
import { useRuns } from '../stores/runs';

const props = defineProps<{ run: RunView }>();
const runs = useRuns();

const resume = (): Promise<void> => runs.control('resumeRun', props.run.number);
const WAITING = {
  icon: mdiClockOutline,
  colour: undefined,
  text: 'waiting',
  action: 'Remove from queue',
  act: () => runs.control('cancelRun', props.run.number),
};
const LOOKS: Partial<
  Record<RunState, { icon: string; colour?: string; text: string; action: string; act: () => unknown }>
> = {
  finished: {
    icon: mdiCheckCircle,
    colour: 'success',
    text: 'finished',
    action: 'View results',
    act: () => runs.showResults(props.run.number),
  },
  stopped: {
    icon: mdiStopCircleOutline,
    colour: 'warning',
    text: 'stopped; its finished parts are kept',
    action: 'Resume',
    act: resume,
  },
  failed: { icon: mdiAlertOctagon, colour: 'error', text: 'failed', action: 'Try again', act: resume },
};
const look = computed(() => LOOKS[props.run.state] ?? WAITING);
</script>

<template>
  <v-card tag="section" class="panel stack" :aria-label="`Run ${run.number}`">
    <div class="line ga-3">
      <v-icon :icon="look.icon" :color="look.colour" />
      <div class="flex-1-1">
        <p>
          <strong>Run {{ run.number }}</strong> {{ look.text }}
        </p>
        <p class="hint">{{ describeRun(run) }}</p>
      </div>
      <v-btn color="primary" @click="look.act">{{ look.action }}</v-btn>
    </div>
    <ProblemNote v-if="run.failure" :problem="run.failure" />
  </v-card>
</template>
