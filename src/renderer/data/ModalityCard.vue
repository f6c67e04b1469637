<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Modality } from '../../contract/project';
import type { ImageRef } from '../../contract/study';
import { counted } from '../../contract/wording';
import { identifyImages, imageKinds, imagesInUse, isStack, pairImages } from '../../core/cohort/pairing';
import { fileName, withoutSharedFolders } from '../../core/cohort/subject-ids';
import { ask } from '../bridge';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import VolumeIdsDialog from './VolumeIdsDialog.vue';

const props = defineProps<{ index: 0 | 1 }>();
const app = useApp();
const project = useProject();
const dragging = ref(false);
const searching = ref(false);

const modality = computed(() => project.data.modalities[props.index]);
const kinds = computed(() =>
  imageKinds(modality.value).map(({ kind, count }) => ({ value: kind, title: `${kind} (${count})` })),
);
const origin = computed(() => {
  const paths = modality.value.images.map(({ path }) => path);
  if (paths.length === 0) return null;
  if (isStack(modality.value))
    return { path: paths[0], text: `${counted(paths.length, 'volume')} in ${fileName(paths[0])}` };
  const path = paths[0].slice(0, -withoutSharedFolders(paths)[0].length - 1);
  return {
    path,
    text: `${counted(imagesInUse(modality.value).length || paths.length, 'image')} in ${fileName(path) || 'several folders'}`,
  };
});

function withChanges(changes: Partial<Modality>): [Modality, Modality] {
  const [first, second] = project.data.modalities.map((old, index) =>
    index === props.index ? { ...old, ...changes } : old,
  );
  return [first, second];
}

function pairAgain(changes: Partial<Modality>): void {
  const modalities = withChanges(changes);
  const leftOut = new Set(project.data.rows.filter(({ included }) => !included).map(({ id }) => id));
  project.editData({
    modalities,
    rows: pairImages(modalities).map((row) => ({ ...row, included: !leftOut.has(row.id) })),
  });
}

async function take(find: () => Promise<ImageRef[] | null>): Promise<void> {
  [dragging.value, searching.value] = [false, true];
  await app.attempt(async () => {
    const images = await find();
    if (images) pairAgain({ images: identifyImages(images), kind: null });
  });
  searching.value = false;
}

function onDrop({ dataTransfer }: DragEvent): Promise<void> {
  const files = [...(dataTransfer?.files ?? [])];
  return take(async () => {
    const paths = await window.tcgp.grantDropped(files);
    return paths.length > 0 ? ask('findImages', paths) : null;
  });
}

function rename({ target }: Event): void {
  project.editData({ modalities: withChanges({ name: (target as HTMLInputElement).value }) });
}
</script>

<template>
  <v-card
    tag="section"
    class="panel stack ga-2"
    :class="{ dragging, vacant: !origin }"
    :aria-label="index === 0 ? 'First modality' : 'Second modality'"
    @dragover.prevent="dragging = true"
    @dragleave="dragging = false"
    @drop.prevent="onDrop"
  >
    <v-text-field
      :model-value="modality.name"
      :label="index === 0 ? 'Name of the first modality' : 'Name of the second modality'"
      @change="rename"
    />
    <p v-if="searching" class="hint" role="status">Looking for images…</p>
    <p v-else-if="origin" class="clip font-weight-medium" :title="origin.path">{{ origin.text }}</p>
    <p v-else class="hint">Drop a folder, image files or one 4D file here.</p>
    <v-select
      v-if="kinds.length > 0"
      :model-value="modality.kind"
      :items="kinds"
      label="Which image of each subject?"
      :error="modality.kind === null"
      :title="modality.kind"
      @update:model-value="pairAgain({ kind: $event })"
    />
    <div class="line flex-wrap mt-auto">
      <v-btn
        size="small"
        color="primary"
        :variant="origin ? 'tonal' : 'flat'"
        @click="take(() => ask('pickImages', 'folder'))"
        >Choose folder…</v-btn
      >
      <v-btn size="small" @click="take(() => ask('pickImages', 'files'))">Choose files…</v-btn>
      <VolumeIdsDialog v-if="isStack(modality)" :images="modality.images" @named="pairAgain({ images: $event })" />
    </div>
  </v-card>
</template>

<style scoped>
.vacant {
  border: thin dashed rgba(var(--v-theme-on-surface), 0.4);
}
.dragging {
  outline: 2px solid rgb(var(--v-theme-primary));
  outline-offset: -2px;
}
</style>
