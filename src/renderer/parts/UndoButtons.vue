<script setup lang="ts">
import { mdiRedo, mdiUndo } from '@mdi/js';
import { onBeforeUnmount, onMounted } from 'vue';
import { useProject } from '../stores/project';

const project = useProject();

/** A text field and a dialog keep the keys for themselves. */
function onKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  if ((event.target as Element).closest('textarea, [role="dialog"], .v-text-field:not(.v-select)')) return;
  event.preventDefault();
  if (key === 'y' || event.shiftKey) project.redo();
  else project.undo();
}
onMounted(() => window.addEventListener('keydown', onKey));
onBeforeUnmount(() => window.removeEventListener('keydown', onKey));
</script>

<template>
  <div class="line ga-0">
    <v-btn
      :icon="mdiUndo"
      size="small"
      density="comfortable"
      variant="text"
      aria-label="Undo"
      title="Undo"
      :disabled="!project.canUndo"
      @click="project.undo"
    />
    <v-btn
      :icon="mdiRedo"
      size="small"
      density="comfortable"
      variant="text"
      aria-label="Redo"
      title="Redo"
      :disabled="!project.canRedo"
      @click="project.redo"
    />
  </div>
</template>
