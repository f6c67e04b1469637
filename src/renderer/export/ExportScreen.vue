<script setup lang="ts">
import { mdiExport } from '@mdi/js';
import EmptyState from '../parts/EmptyState.vue';
import { useRuns } from '../stores/runs';
import ExportOptions from './ExportOptions.vue';
import ExportPreview from './ExportPreview.vue';

const runs = useRuns();
</script>

<template>
  <EmptyState
    v-if="runs.shown === null"
    :icon="mdiExport"
    title="Nothing to export yet"
    text="Figures, tables and the report are made from a finished run."
    :next="runs.runs.length > 0 ? 'progress' : 'analysis'"
  />
  <div v-else class="screen layout"><ExportOptions /><ExportPreview /></div>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / 24rem minmax(0, 1fr);
  gap: 0.75rem;
  padding: 0.75rem;
}
</style>
