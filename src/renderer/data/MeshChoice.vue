<script setup lang="ts">
import { computed, watch } from 'vue';
import { listed } from '../../contract/common/wording';
import { fileName } from '../../core/cohort/pairing/subject-ids';
import { ask } from '../bridge';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const app = useApp();
const project = useProject();
const study = useStudy();

/** The surface map that waits for a mesh. */
const waiting = computed(() => (study.error?.offer === 'surface' ? study.error.file : undefined));
/** So that a mesh that the user has removed does not come back. */
const tried = new Set<string>();

function take(request: () => Promise<string[] | null>): Promise<void> {
  return app.attempt(async () => {
    const surfaces = await request();
    if (surfaces) project.editData({ surfaces });
  });
}

watch(
  waiting,
  (file) => {
    if (file === undefined || tried.has(file)) return;
    tried.add(file);
    void take(() => ask('findMeshes', file));
  },
  { immediate: true },
);
</script>

<template>
  <div v-if="project.data.surfaces || waiting" class="line">
    <h3>Mesh</h3>
    <span class="hint clip" :title="project.data.surfaces?.join('\n')">{{
      project.data.surfaces ? listed(project.data.surfaces.map(fileName)) : 'One for each hemisphere'
    }}</span>
    <v-btn class="ml-auto" size="small" @click="take(() => ask('pickMeshes', null))">Choose meshes…</v-btn>
    <v-btn
      v-if="project.data.surfaces"
      size="small"
      variant="text"
      aria-label="Remove the meshes"
      @click="project.editData({ surfaces: undefined })"
      >Remove</v-btn
    >
  </div>
</template>
