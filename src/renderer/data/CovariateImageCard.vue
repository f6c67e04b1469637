<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted, listed } from '../../contract/common/wording';
import type { Modality } from '../../contract/project/project';
import { DEFAULT_COVARIATE_IMAGE_NAME } from '../../contract/study/study';
import { rowsLackingImage } from '../../core/cohort/pairing/covariate-image';
import { patternFault } from '../../core/cohort/pairing/id-pattern';
import { kindChoice } from '../../core/cohort/pairing/kinds';
import { describeImage, isStack } from '../../core/cohort/pairing/pairing';
import { withFound } from '../../core/cohort/setup-edits';
import { isPaired } from '../../core/cohort/tables/join';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import AddOrReplace from './AddOrReplace.vue';
import { useImageSearch } from './use-image-search';
import VolumeIdsDialog from './VolumeIdsDialog.vue';

const REMEDIES = {
  kind: 'Choose one above.',
  pattern: 'Say above where the ID stands.',
  'volume-ids': 'List them with "Subject IDs…".',
};

const project = useProject();
const study = useStudy();
const badPattern = ref<string>();

const given = computed(() => project.data.covariateImage);
const match = computed(() => study.covariateMatch);
const lacking = computed(() => rowsLackingImage(project.data, match.value));
const pairs = computed(() =>
  project.data.rows.flatMap((row, at) => {
    const image = match.value?.images[at];
    return image && row.included && isPaired(row) ? { id: row.id, image } : [];
  }),
);
const kinds = computed(() => {
  const all = match.value ? kindChoice(match.value.modality).kinds : [];
  return all.length > 1 ? all.map(({ name, images }) => ({ value: name, title: `${name} (${images.length})` })) : [];
});

function change(changes: Partial<Modality>): void {
  const blank = { name: DEFAULT_COVARIATE_IMAGE_NAME, images: [], kind: null };
  project.editData({ covariateImage: { ...(given.value ?? blank), ...changes } });
}

const { searching, waiting, pick, onDrop, settle } = useImageSearch(
  () => given.value,
  (found) => change(given.value ? withFound(given.value, found) : found),
);

const typed = ({ target }: Event): string => (target as HTMLInputElement).value.trim();

function setPattern(pattern: string): void {
  badPattern.value = pattern ? patternFault(pattern) : undefined;
  if (!badPattern.value) change({ pattern: pattern || undefined, kind: null });
}
</script>

<template>
  <v-card
    tag="section"
    class="panel stack ga-2 flex-shrink-0"
    aria-label="Third image"
    @dragover.prevent
    @drop.prevent="onDrop"
  >
    <div class="line flex-wrap">
      <h2 class="flex-grow-1">Third image</h2>
      <v-btn size="small" @click="pick('folder')">Folder…</v-btn>
      <v-btn size="small" @click="pick('files')">Files…</v-btn>
      <VolumeIdsDialog v-if="given && isStack(given)" :images="given.images" @named="change({ images: $event })" />
      <v-btn v-if="given" size="small" variant="text" @click="project.editData({ covariateImage: undefined })">
        Remove
      </v-btn>
    </div>
    <AddOrReplace v-if="given" :modality="given" :found="waiting" @settle="settle" />
    <p v-if="searching" class="hint" role="status">Looking for images…</p>
    <p v-else-if="!given" class="hint">Optional: adjust each voxel for another image, such as grey matter.</p>
    <template v-if="given">
      <div class="fields">
        <v-text-field
          :model-value="given.name"
          label="Name of the third image"
          @change="change({ name: typed($event) })"
        />
        <v-select
          v-if="kinds.length > 0"
          :model-value="given.kind"
          :items="kinds"
          label="Which third image?"
          :error="match?.fault?.needs === 'kind'"
          @update:model-value="change({ kind: $event })"
        />
        <v-text-field
          v-if="given.images.some(({ id, volume }) => id === null && volume === null)"
          :model-value="given.pattern"
          label="Where the ID stands"
          placeholder="such as smwp1{id}.nii"
          persistent-placeholder
          hide-details="auto"
          :error-messages="badPattern"
          @change="setPattern(typed($event))"
        />
      </div>
      <p v-if="match?.fault" class="text-error" role="alert">
        {{ match.fault.cause }} {{ REMEDIES[match.fault.needs] }}
      </p>
      <div v-else-if="lacking.length > 0" class="line">
        <p class="text-error flex-grow-1" role="alert">
          No image, or more than one, for {{ listed(lacking.map(({ id }) => id)) }}.
        </p>
        <v-btn size="small" color="primary" @click="project.leaveOutUntilComplete(lacking)"
          >Leave out {{ counted(lacking.length, 'subject') }}</v-btn
        >
      </div>
      <details v-if="pairs.length > 0">
        <summary>Paired for {{ counted(pairs.length, 'subject') }}</summary>
        <table class="grid-table" aria-label="Third images">
          <tbody>
            <tr v-for="({ id, image }, at) in pairs" :key="at">
              <td>{{ id }}</td>
              <td :title="image.path">{{ describeImage(image) }}</td>
            </tr>
          </tbody>
        </table>
      </details>
    </template>
  </v-card>
</template>

<style scoped>
.fields {
  display: grid;
  grid-auto-flow: column;
  grid-auto-columns: minmax(0, 1fr);
  gap: 0.75rem;
}
summary {
  cursor: pointer;
}
</style>
