<script setup lang="ts">
import { ref } from 'vue';
import type { SlurmPlanView } from '../../contract/window/requests/slurm';
import { ask } from '../bridge';
import { useApp } from '../stores/app';

const props = defineProps<{ plan: SlurmPlanView }>();
const app = useApp();
const copied = ref(false);
const looked = ref(false);

const show = (): Promise<void> => app.attempt(() => ask('showRun', { run: props.plan.run, what: 'folder' }));
const copy = (): Promise<void> =>
  app.attempt(() => ask('copyText', props.plan.command).then(() => (copied.value = true)));
const look = (): Promise<void> => app.attempt(() => ask('refreshRuns', null).then(() => (looked.value = true)));
</script>

<template>
  <div v-if="app.view?.serverName" class="stack ga-1">
    <p>
      If Slurm's nodes share the folders of {{ app.view.serverName }}, copy nothing: enter this, and later look for
      results.
    </p>
    <code class="path rounded pa-2 bg-background">{{ plan.commandInPlace }}</code>
    <p>Otherwise:</p>
  </div>
  <ol class="steps">
    <li>
      <div class="line">
        <p class="flex-1-1">Copy the run's folder and the images' folder to one place that Slurm's nodes share.</p>
        <v-btn size="small" @click="show">Show the run's folder</v-btn>
      </div>
      <p class="hint path">{{ plan.folder }}</p>
      <p class="hint path">{{ plan.dataFolder }}</p>
    </li>
    <li>
      <div class="line">
        <p class="flex-1-1">On Slurm's login node, go to that place, and enter this. It needs tcgp installed there.</p>
        <v-btn size="small" @click="copy">{{ copied ? 'Copied' : 'Copy the command' }}</v-btn>
      </div>
      <code class="path d-block rounded mt-1 pa-2 bg-background">{{ plan.command }}</code>
    </li>
    <li>
      <div class="line">
        <p class="flex-1-1">When the jobs have ended, copy the run's folder back over the one here.</p>
        <v-btn size="small" color="primary" @click="look">Look for results</v-btn>
      </div>
      <p class="hint" role="status">{{ looked ? 'There are no results in the folder yet.' : '' }}</p>
    </li>
  </ol>
</template>

<style scoped>
.steps {
  display: grid;
  gap: 0.75rem;
  margin: 0;
  padding-left: 2.25rem;
}
.line {
  align-items: baseline;
}
code {
  font-size: 0.82rem;
  user-select: all;
}
</style>
