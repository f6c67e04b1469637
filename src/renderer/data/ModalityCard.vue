<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../contract/common/wording';
import { imagesInUse, kindChoice } from '../../core/cohort/pairing/kinds';
import { isStack } from '../../core/cohort/pairing/pairing';
import { fileName, sharedFolder } from '../../core/cohort/pairing/subject-ids';
import { useApp } from '../stores/app';
import { usePairing } from '../stores/pairing';
import { useProject } from '../stores/project';
import AddOrReplace from './AddOrReplace.vue';
import PatternDialog from './PatternDialog.vue';
import { useImageSearch } from './use-image-search';
import VolumeIdsDialog from './VolumeIdsDialog.vue';

const props = defineProps<{ index: 0 | 1 }>();
const app = useApp();
const project = useProject();
const pairing = usePairing();
const dragging = ref(false);

const modality = computed(() => project.data.modalities[props.index]);
const choice = computed(() => kindChoice(modality.value));
/** On offer where a choice is needed or has been made, or where someone has two images. */
const kinds = computed(() => {
  const { kinds: all, open, inUse } = choice.value;
  const ids = inUse.flatMap(({ id }) => id ?? []);
  const needed = open !== null || modality.value.kind !== null || (all.length > 1 && new Set(ids).size < ids.length);
  return needed ? all.map(({ name, images }) => ({ value: name, title: `${name} (${images.length})` })) : [];
});
const origin = computed(() => {
  const paths = modality.value.images.map(({ path }) => path);
  if (paths.length === 0) return null;
  if (isStack(modality.value))
    return { path: paths[0], text: `${counted(paths.length, 'volume')} in ${fileName(paths[0])}` };
  const path = sharedFolder(paths);
  return {
    path,
    text: `${counted(imagesInUse(modality.value).length || paths.length, 'image')} in ${fileName(path) || 'several folders'}`,
  };
});

const { searching, waiting, pick, onDrop, settle } = useImageSearch(
  () => modality.value,
  (found) => pairing.take(props.index, found),
);

function rename({ target }: Event): void {
  pairing.rename(props.index, (target as HTMLInputElement).value);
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
    @drop.prevent="((dragging = false), onDrop($event))"
  >
    <v-text-field
      :model-value="modality.name"
      :label="index === 0 ? 'Name of the first modality' : 'Name of the second modality'"
      @change="rename"
    />
    <AddOrReplace :modality="modality" :found="waiting" @settle="settle" />
    <p v-if="searching" class="hint" role="status">Looking for images…</p>
    <div v-else-if="origin" class="line justify-space-between">
      <p class="clip font-weight-medium" :title="origin.path">{{ origin.text }}</p>
      <PatternDialog v-if="modality.images.every(({ volume }) => volume === null)" :index="index" />
    </div>
    <p v-else-if="app.view?.serverName" class="hint">Choose a folder, image files or one 4D file.</p>
    <p v-else class="hint">Drop a folder, image files or one 4D file here.</p>
    <p v-if="modality.pattern" class="hint clip" :title="modality.pattern">IDs from {{ modality.pattern }}</p>
    <p v-if="modality.unreadable?.length" class="text-warning clip" :title="modality.unreadable.join('\n')">
      {{ counted(modality.unreadable.length, 'folder') }} could not be read
    </p>
    <v-select
      v-if="kinds.length > 0"
      :model-value="modality.kind"
      :items="kinds"
      label="Which image of each subject?"
      :error="choice.open !== null"
      :title="modality.kind"
      @update:model-value="pairing.change(index, { kind: $event })"
    />
    <div class="line flex-wrap mt-auto">
      <v-btn size="small" color="primary" :variant="origin ? 'tonal' : 'flat'" @click="pick('folder')"
        >Choose folder…</v-btn
      >
      <v-btn size="small" @click="pick('files')">Choose files…</v-btn>
      <VolumeIdsDialog
        v-if="isStack(modality)"
        :images="modality.images"
        @named="pairing.change(index, { images: $event })"
      />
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
