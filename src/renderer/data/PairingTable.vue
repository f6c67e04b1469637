<script setup lang="ts">
import { mdiPencilOutline } from '@mdi/js';
import { computed, ref } from 'vue';
import { counted } from '../../contract/common/wording';
import type { PairingRow } from '../../contract/project/project';
import { kindChoice } from '../../core/cohort/pairing/kinds';
import { isStack } from '../../core/cohort/pairing/pairing';
import { withoutSharedFolders } from '../../core/cohort/pairing/subject-ids';
import { isPaired, usedColumns } from '../../core/cohort/setup';
import { isMissing } from '../../core/cohort/tables/cells';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import CensusDialog from './CensusDialog.vue';
import EditPairDialog from './EditPairDialog.vue';
import PairingDoubt from './PairingDoubt.vue';

/** Thousands of rows at once would make every click slow. */
const ROWS_AT_ONCE = 1000;

defineProps<{ previewed: PairingRow | null }>();
const emit = defineEmits<{ preview: [index: number] }>();
const expanded = defineModel<boolean>('expanded', { required: true });
const project = useProject();
const study = useStudy();
const shownCount = ref(ROWS_AT_ONCE);
const editing = ref<number | null>(null);

const bothLoaded = computed(() => [0, 1].every((modality) => project.data.rows.some(({ images }) => images[modality])));
const unmatched = computed(() => project.data.rows.filter((row) => !isPaired(row)).length);
const columns = computed(() => usedColumns(project.data));
const stacks = computed(() => project.data.modalities.map(isStack));
const kindOpen = computed(() => project.data.modalities.some((modality) => kindChoice(modality).open !== null));
const shortPaths = computed(() => {
  const lists = project.data.modalities.map(({ images }) => images.map(({ path }) => path));
  return lists.map((paths) => new Map(withoutSharedFolders(paths).map((short, index) => [paths[index], short])));
});

/** Unmatched images come first, where they cannot be overlooked. */
const lines = computed(() =>
  project.data.rows
    .map((row, index) => {
      const { values, matchedAs } = study.joined[index];
      const files = row.images.map(
        (image, modality) =>
          image &&
          [
            !stacks.value[modality] && shortPaths.value[modality].get(image.path),
            image.volume !== null && `volume ${image.volume + 1}`,
          ]
            .filter(Boolean)
            .join(', '),
      );
      const notes = [
        study.check?.summary.outliers.includes(row.id) && 'outlier',
        row.matchedBy === 'similar-id' && 'IDs are spelled differently',
        matchedAs !== null && `${matchedAs} in table`,
      ];
      return { row, index, values, files, paired: isPaired(row), notes: notes.filter(Boolean).join(', ') };
    })
    .sort((one, other) => Number(one.paired) - Number(other.paired)),
);
</script>

<template>
  <v-card tag="section" class="d-flex flex-column" aria-label="Pairing">
    <div class="line px-4 pt-3 pb-1">
      <h2>Pairing</h2>
      <span v-if="bothLoaded" class="hint" role="status">
        {{ counted(project.data.rows.length - unmatched, 'subject') }} paired<strong
          v-if="unmatched"
          class="text-warning"
          >, {{ counted(unmatched, 'image') }} unmatched</strong
        >
      </span>
      <span v-if="bothLoaded" class="ml-auto"><CensusDialog :census="study.order.census" /></span>
      <v-btn
        v-if="expanded || lines.length > 6"
        size="small"
        variant="text"
        color="primary"
        :aria-pressed="expanded"
        @click="expanded = !expanded"
        >{{ expanded ? 'Shrink' : 'Enlarge' }}</v-btn
      >
    </div>
    <PairingDoubt v-if="project.data.doubt" :doubt="project.data.doubt" />
    <p v-else-if="kindOpen" class="empty hint">The subjects have several images each. Choose above which to use.</p>
    <p v-else-if="lines.length === 0" class="empty hint">
      Images are paired by the subject ID in their file or folder names, never by their order.
    </p>
    <div v-else class="scroll rows px-2">
      <table class="grid-table">
        <thead>
          <tr>
            <th>Use</th>
            <th>Subject</th>
            <th v-for="(modality, at) in project.data.modalities" :key="at" class="file clip">
              {{ modality.name || 'Images' }}
            </th>
            <th v-for="name in columns" :key="`column ${name}`">{{ name }}</th>
            <th><span class="d-sr-only">Edit</span></th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="{ row, index, values, files, paired, notes } in lines.slice(0, shownCount)"
            :key="index"
            :class="{ chosen: row === previewed }"
            @click="emit('preview', index)"
          >
            <td>
              <input
                type="checkbox"
                :checked="paired && row.included"
                :disabled="!paired"
                :aria-label="`Use ${row.id}`"
                @change="project.toggleRow(row)"
              />
            </td>
            <td>
              <button class="plain-button" :aria-label="`Preview ${row.id}`">{{ row.id }}</button>
              <span v-if="notes" class="text-warning"> ({{ notes }})</span>
            </td>
            <td v-for="(file, at) in files" :key="at" class="file clip" :title="row.images[at]?.path">
              <template v-if="file">{{ file }}</template>
              <span v-else-if="bothLoaded" class="text-warning">no match</span>
            </td>
            <td v-for="name in columns" :key="`column ${name}`">
              <span v-if="paired && isMissing(values[name])" class="text-warning">missing</span>
              <template v-else>{{ values[name] }}</template>
            </td>
            <td class="number">
              <button
                class="plain-button"
                :aria-label="`Edit ${row.id}`"
                title="Edit the pairing"
                @click="editing = index"
              >
                <v-icon :icon="mdiPencilOutline" size="18" />
              </button>
            </td>
          </tr>
        </tbody>
      </table>
      <v-btn v-if="lines.length > shownCount" class="ma-2" size="small" @click="shownCount += ROWS_AT_ONCE"
        >Show more ({{ counted(lines.length - shownCount, 'row') }} left)</v-btn
      >
    </div>
    <EditPairDialog v-model="editing" />
  </v-card>
</template>

<style scoped>
.rows {
  flex: 1 1 0;
}
.file {
  width: 40%;
  max-width: 0;
  min-width: 8rem;
}
</style>
