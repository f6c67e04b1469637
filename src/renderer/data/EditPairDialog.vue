<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { imagesInUse } from '../../core/cohort/pairing/kinds';
import { editRow, sameImage } from '../../core/cohort/pairing/pairing';
import { repeatFault, withoutSharedFolders } from '../../core/cohort/pairing/subject-ids';
import { isPaired } from '../../core/cohort/tables/join';
import FormDialog from '../parts/FormDialog.vue';
import { useProject } from '../stores/project';

/** The row being edited. */
const index = defineModel<number | null>({ required: true });
const project = useProject();
const id = ref('');
const picked = ref<(number | null)[]>([null, null]);

const images = computed(() => project.data.modalities.map(imagesInUse));
const choices = computed(() =>
  images.value.map((list) =>
    withoutSharedFolders(list.map(({ path }) => path)).map((path, value) => {
      const { volume } = list[value];
      return { value, title: volume === null ? path : `${path}, volume ${volume + 1}` };
    }),
  ),
);
const edited = computed(() => {
  if (index.value === null) return [];
  const [first, second] = picked.value.map((choice, modality) =>
    choice === null
      ? null
      : { path: images.value[modality][choice].path, volume: images.value[modality][choice].volume },
  );
  return editRow(project.data.rows, index.value, id.value.trim(), [first, second]);
});
const fault = computed(() => {
  if (!id.value.trim()) return 'Give the subject an ID.';
  return repeatFault(edited.value.filter(isPaired).map((row) => row.id));
});

watch(
  index,
  (at) => {
    if (at === null) return;
    const row = project.data.rows[at];
    id.value = row.id;
    picked.value = row.images
      .map((image, modality) => images.value[modality].findIndex((other) => sameImage(image, other)))
      .map((found) => (found < 0 ? null : found));
  },
  { flush: 'sync' },
);
</script>

<template>
  <FormDialog
    :model-value="index !== null"
    title="Edit the pairing"
    :valid="!fault"
    @update:model-value="index = null"
    @save="project.editData({ rows: edited })"
  >
    <v-text-field v-model="id" label="Subject ID" :error-messages="fault" />
    <v-autocomplete
      v-for="(modality, at) in project.data.modalities"
      :key="at"
      v-model="picked[at]"
      :items="choices[at]"
      :label="modality.name"
    />
    <p class="hint">An image that belongs to another subject is taken from that subject.</p>
  </FormDialog>
</template>
