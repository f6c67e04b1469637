<script setup lang="ts">
import { mdiAlertOctagon, mdiCheckCircle, mdiClockOutline, mdiServerNetwork, mdiStopCircleOutline } from '@mdi/js';
import { computed, shallowRef, watch } from 'vue';
import type { SlurmPlanView } from '../../contract/window/requests/slurm';
import type { RunState, RunView } from '../../contract/window/views';
import { ask } from '../bridge';
import { describeRun } from '../parts/format';
import ProblemNote from '../parts/ProblemNote.vue';
import { useRuns } from '../stores/runs';
import RunActions from './RunActions.vue';
import SlurmSteps from './SlurmSteps.vue';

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
const WITHOUT_FILES = {
  icon: mdiStopCircleOutline,
  colour: undefined,
  text: 'has no files: it was never started, or its folder has gone',
  action: 'Run it',
  act: resume,
};
const FOR_SLURM = {
  icon: mdiServerNetwork,
  colour: undefined,
  text: 'prepared for Slurm',
  action: 'Run here instead',
  act: resume,
};

const plan = shallowRef<SlurmPlanView | null>(null);
watch(
  () => props.run,
  async ({ number, state }) => {
    if (state === 'stopped') plan.value = await ask('getSlurmPlan', number).catch(() => null);
  },
  { immediate: true },
);
const cluster = computed(() => (props.run.state === 'stopped' ? plan.value : null));
const look = computed(() => {
  const { state, hasFiles } = props.run;
  return cluster.value ? FOR_SLURM : state === 'stopped' && !hasFiles ? WITHOUT_FILES : (LOOKS[state] ?? WAITING);
});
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
      <v-btn :color="cluster ? undefined : 'primary'" @click="look.act">{{ look.action }}</v-btn>
      <RunActions :run="run" />
    </div>
    <SlurmSteps v-if="cluster" :plan="cluster" />
    <ProblemNote v-if="run.failure" :problem="run.failure" />
  </v-card>
</template>
