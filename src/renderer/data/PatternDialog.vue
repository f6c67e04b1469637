<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../contract/common/wording';
import { patternFault, patternFor } from '../../core/cohort/pairing/id-pattern';
import { imagesInUse } from '../../core/cohort/pairing/kinds';
import { namesOf } from '../../core/cohort/pairing/names';
import { isPaired } from '../../core/cohort/tables/join';
import FormDialog from '../parts/FormDialog.vue';
import { usePairing } from '../stores/pairing';
import { useProject } from '../stores/project';
import { useLatest } from '../use-latest';

const SHOWN = 6;
const PREVIEW_DELAY_MS = 120;

const props = defineProps<{ index: 0 | 1 }>();
const project = useProject();
const pairing = usePairing();
const open = ref(false);
const pattern = ref('');
const exampleAt = ref(0);

const modality = computed(() => project.data.modalities[props.index]);
const paths = computed(() => modality.value.images.map(({ path }) => path));
const names = computed(() => namesOf(paths.value));
const fault = computed(() => (pattern.value.trim() ? patternFault(pattern.value) : undefined));
/** A pattern picks its images itself, so a kind that was chosen before would only be in its way. */
const changes = computed(() => ({
  pattern: pattern.value.trim() || undefined,
  ...(pattern.value.trim() && { kind: null }),
}));

const { value: result } = useLatest(
  () => (open.value && !fault.value ? changes.value : null),
  (wanted) => {
    const { modalities, rows } = pairing.preview(props.index, wanted);
    const read = modalities[props.index].images.flatMap(({ id }, at) =>
      id === null ? [] : { id, path: names.value[at].path },
    );
    return Promise.resolve({ read, pairs: rows.filter(isPaired).length });
  },
  PREVIEW_DELAY_MS,
);

function show(): void {
  pattern.value = modality.value.pattern ?? '';
  const example = imagesInUse(modality.value).find(({ id }) => id !== null);
  exampleAt.value = Math.max(0, paths.value.indexOf(example?.path ?? ''));
  open.value = true;
}

function mark({ target }: Event): void {
  const { selectionStart: start, selectionEnd } = target as HTMLInputElement;
  const name = names.value[exampleAt.value];
  const end = Math.min(selectionEnd ?? 0, name.text.length);
  if (start === null || end <= start || name.text.slice(start, end).includes('/')) return;
  pattern.value = patternFor(name, { start, end }, names.value);
}
</script>

<template>
  <v-btn size="small" variant="text" color="primary" class="mr-n2" @click="show">Mark the ID…</v-btn>
  <FormDialog v-model="open" title="Where is the subject's ID?" :valid="!fault" @save="pairing.change(index, changes)">
    <div class="line align-start">
      <v-text-field
        class="path"
        :model-value="names[exampleAt].path"
        label="Select the ID in this path"
        readonly
        @select="mark"
        @mouseup="mark"
        @keyup="mark"
      />
      <v-btn variant="text" color="primary" @click="exampleAt = (exampleAt + 1) % names.length">Next image</v-btn>
    </div>
    <v-text-field
      v-model="pattern"
      class="path"
      label="Pattern"
      hint="{id} is the ID, and * any text. Leave it empty to have the IDs found for you."
      persistent-hint
      :hide-details="false"
      :error-messages="fault"
    />
    <div class="preview">
      <template v-if="result">
        <p role="status" class="font-weight-medium">
          {{ result.read.length }} of {{ counted(names.length, 'image') }} with an ID<template
            v-if="project.data.modalities[1 - index].images.length > 0"
            >, {{ counted(result.pairs, 'subject') }} in both modalities</template
          >
        </p>
        <table v-if="result.read.length > 0" class="grid-table" aria-label="IDs read">
          <thead>
            <tr>
              <th>ID</th>
              <th class="file">Image</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ id, path } in result.read.slice(0, SHOWN)" :key="path">
              <td>{{ id }}</td>
              <td class="file clip" :title="path">{{ path }}</td>
            </tr>
          </tbody>
        </table>
      </template>
    </div>
  </FormDialog>
</template>

<style scoped>
.path :deep(input) {
  font-family: ui-monospace, monospace;
}
.preview {
  min-height: 15rem;
}
.file {
  width: 70%;
  max-width: 0;
}
</style>
