<script setup lang="ts">
import { mdiTimerSand } from '@mdi/js';
import { computed } from 'vue';
import EmptyState from '../parts/EmptyState.vue';
import { useRuns } from '../stores/runs';
import ActiveRun from './ActiveRun.vue';
import RunLine from './RunLine.vue';

const runs = useRuns();
const sections = computed(() => {
  const waiting = runs.runs.filter(({ state }) => state === 'queued');
  const past = runs.runs.filter((run) => run !== runs.active && !waiting.includes(run)).reverse();
  return [
    { title: 'Queue', list: waiting },
    { title: runs.active ? 'Earlier runs' : 'Runs', list: past },
  ].filter(({ list }) => list.length > 0);
});
</script>

<template>
  <EmptyState
    v-if="runs.runs.length === 0"
    :icon="mdiTimerSand"
    title="Nothing has been run yet"
    text="Runs and their queue appear here."
    next="analysis"
  />
  <div v-else class="screen">
    <div class="narrow stack ga-4">
      <ActiveRun v-if="runs.active" :run="runs.active" />
      <section v-for="{ title, list } in sections" :key="title" class="stack ga-2">
        <component :is="runs.active ? 'h2' : 'h1'">{{ title }}</component>
        <RunLine v-for="run in list" :key="run.number" :run="run" />
      </section>
    </div>
  </div>
</template>
