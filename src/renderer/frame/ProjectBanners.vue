<script setup lang="ts">
import { computed } from 'vue';
import { counted, listed } from '../../contract/common/wording';
import { useFiles } from '../stores/files';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const [files, project, study] = [useFiles(), useProject(), useStudy()];

/** Leaving out is offered where a few subjects have gone, and not where the whole study has moved. */
const withdrawn = computed(() =>
  2 * files.rowsWithoutFiles.length <= study.order.design.subjects.length ? files.rowsWithoutFiles : [],
);
</script>

<template>
  <div v-if="files.projectLost" class="line banner px-4 py-2 border-b" role="status">
    <span class="flex-grow-1">
      <strong>The project's folder has been moved or deleted.</strong>
      Nothing is saved until you open it where it is now. Your latest changes are then kept.
    </span>
    <v-btn size="small" color="primary" variant="flat" @click="project.open(null)">Open it…</v-btn>
  </div>
  <div v-else-if="files.missing.length > 0" class="line banner px-4 py-2 border-b" role="status">
    <span class="clip flex-grow-1" :title="files.missing[0]">
      <strong>{{ counted(files.missing.length, 'file') }} cannot be found.</strong>
      Finished results still open. The first was at {{ files.missing[0] }}
    </span>
    <v-btn v-if="withdrawn.length > 0" size="small" @click="project.toggleRow(...withdrawn)">
      Leave out
      {{ withdrawn.length > 2 ? counted(withdrawn.length, 'subject') : listed(withdrawn.map(({ id }) => id)) }}
    </v-btn>
    <v-btn size="small" color="primary" variant="flat" @click="project.relink">Locate files…</v-btn>
  </div>
  <div v-if="project.notice.length > 0" class="line notice px-4 py-2 border-b" role="status">
    <span class="flex-grow-1">{{ project.notice.join(' ') }}</span>
    <v-btn size="small" variant="text" @click="project.notice = []">Dismiss</v-btn>
  </div>
</template>

<style scoped>
.banner {
  background: rgba(var(--v-theme-warning), 0.14);
}
.notice {
  background: rgba(var(--v-theme-primary), 0.1);
}
</style>
