<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../contract/common/wording';
import { useProject } from '../stores/project';

const project = useProject();
const missing = computed(() => project.opened?.missingFiles ?? []);
</script>

<template>
  <div v-if="missing.length > 0" class="line banner px-4 py-2 border-b" role="status">
    <span class="clip flex-grow-1" :title="missing[0]">
      <strong>{{ counted(missing.length, 'file') }} cannot be found.</strong>
      Finished results still open. The first was at {{ missing[0] }}
    </span>
    <v-btn size="small" color="primary" variant="flat" @click="project.relink">Locate files…</v-btn>
  </div>
</template>

<style scoped>
.banner {
  background: rgba(var(--v-theme-warning), 0.14);
}
</style>
