<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../contract/common/wording';
import type { FoundImage } from '../../contract/project/project';
import { repeatFault } from '../../core/cohort/pairing/subject-ids';
import FormDialog from '../parts/FormDialog.vue';

const props = defineProps<{ images: FoundImage[] }>();
const emit = defineEmits<{ named: [images: FoundImage[]] }>();
const open = ref(false);
const text = ref('');

const ids = computed(() =>
  text.value
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean),
);
const fault = computed(() => {
  if (ids.value.length !== props.images.length)
    return `${counted(ids.value.length, 'ID')} for ${counted(props.images.length, 'volume')}.`;
  return repeatFault(ids.value);
});

function show(): void {
  text.value = props.images.flatMap(({ id }) => id ?? []).join('\n');
  open.value = true;
}
</script>

<template>
  <v-btn size="small" @click="show">Subject IDs…</v-btn>
  <FormDialog
    v-model="open"
    title="Whose volume is which?"
    :valid="!fault"
    @save="
      emit(
        'named',
        images.map((image, index) => ({ ...image, id: ids[index] })),
      )
    "
  >
    <p class="hint">
      A 4D file does not name its subjects. To pair it with single files or to join covariates, paste the IDs in the
      order of its volumes.
    </p>
    <v-textarea
      v-model="text"
      label="One subject ID per line"
      rows="10"
      autofocus
      :error-messages="text ? fault : undefined"
    />
  </FormDialog>
</template>
