<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../contract/common/wording';
import type { Modality } from '../../contract/project/project';
import type { FoundFiles } from '../../contract/window/requests/data';
import type { Settlement } from './use-image-search';

const props = defineProps<{ modality: Modality; found: FoundFiles | null }>();
const emit = defineEmits<{ settle: [answer: Settlement] }>();

/** The volumes of a 4D file cannot stand beside other files. */
const canAdd = computed(() =>
  [...props.modality.images, ...(props.found?.images ?? [])].every(({ volume }) => volume === null),
);
</script>

<template>
  <v-dialog
    :model-value="found !== null"
    max-width="520"
    aria-label="Add or replace"
    @update:model-value="emit('settle', 'cancel')"
  >
    <v-card v-if="found" class="panel stack ga-4">
      <h2>{{ canAdd ? 'Add to the images, or replace them?' : 'Replace the images?' }}</h2>
      <p>
        {{ modality.name }} has {{ counted(modality.images.length, 'image') }}, and you chose {{ found.images.length }}.
      </p>
      <div class="line justify-end">
        <v-btn variant="text" @click="emit('settle', 'cancel')">Cancel</v-btn>
        <v-btn @click="emit('settle', 'replace')">Replace all</v-btn>
        <v-btn v-if="canAdd" color="primary" variant="flat" @click="emit('settle', 'add')">Add</v-btn>
      </div>
    </v-card>
  </v-dialog>
</template>
