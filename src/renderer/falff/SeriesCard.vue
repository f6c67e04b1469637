<script setup lang="ts">
import { mdiAlertOctagon, mdiClose, mdiFileMultipleOutline, mdiFolderOpenOutline } from '@mdi/js';
import { computed } from 'vue';
import type { Series } from '../../contract/tools/falff';
import ProblemList from '../parts/ProblemList.vue';
import { useFalff } from '../stores/falff';

defineProps<{ busy: boolean }>();
const falff = useFalff();
const names = computed(() => falff.series.map((one) => falff.names.get(one)));
const means = computed(() => new Map(falff.outcome?.maps.map(({ series, meanFalff }) => [series, meanFalff])));

const anySidecar = computed(() => falff.series.some(({ sidecar }) => sidecar));

function describeSidecar({ sidecar }: Series): string {
  return !sidecar ? 'none' : sidecar.repetitionTime === null ? 'unreadable' : `${sidecar.repetitionTime} s`;
}

function describeTime({ repetitionTime, timeUnitStated }: Series): string {
  return repetitionTime === null ? 'none' : `${repetitionTime}${timeUnitStated ? ' s' : ', no unit'}`;
}
</script>

<template>
  <v-card class="panel stack">
    <div class="line">
      <h2 class="flex-1-1">
        Series
        <span v-if="falff.found.length > 0" class="hint font-weight-regular">
          {{ falff.series.length < falff.found.length ? `${falff.series.length} of ` : '' }}{{ falff.found.length }}
        </span>
      </h2>
      <v-text-field
        v-if="falff.found.length > 1 || falff.filter"
        v-model="falff.filter"
        label="Only paths that contain"
        max-width="16rem"
        :disabled="busy"
      />
      <v-btn :prepend-icon="mdiFolderOpenOutline" :disabled="busy || falff.searching" @click="falff.add('folder')">
        Add a folder
      </v-btn>
      <v-btn :prepend-icon="mdiFileMultipleOutline" :disabled="busy || falff.searching" @click="falff.add('files')">
        Add files
      </v-btn>
      <v-btn v-if="falff.found.length > 0" variant="text" :disabled="busy" @click="falff.remove(falff.found)"
        >Clear</v-btn
      >
    </div>
    <p v-if="falff.searching" class="hint" role="status">Reading the headers…</p>
    <p v-else-if="falff.found.length === 0" class="hint">
      Add one 4D image for each subject. A folder is searched with all its subfolders.
    </p>
    <div v-if="falff.series.length > 0" class="scroll" tabindex="0" role="region" aria-label="Series">
      <table class="grid-table">
        <thead>
          <tr>
            <th scope="col" class="w-100">File</th>
            <th scope="col" class="number">Volumes</th>
            <th v-if="anySidecar" scope="col" class="number">TR in the sidecar</th>
            <th scope="col" class="number">TR in the header</th>
            <th v-if="falff.outcome" scope="col" class="number">Mean fALFF</th>
            <th scope="col"><span class="d-sr-only">Remove</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(one, at) in falff.series" :key="one.path">
            <td class="text-wrap path" :title="one.path">
              <template v-if="falff.faults[at]">
                <v-icon :icon="mdiAlertOctagon" color="error" size="16" class="mr-1" />
                <span class="d-sr-only">Cannot be used as it is:</span>
              </template>
              {{ names[at] }}
            </td>
            <td class="number">{{ one.volumeCount }}</td>
            <td v-if="anySidecar" class="number" :title="one.sidecar?.path">{{ describeSidecar(one) }}</td>
            <td class="number">{{ describeTime(one) }}</td>
            <td v-if="falff.outcome" class="number">{{ means.get(one.path)?.toFixed(3) ?? 'no map' }}</td>
            <td>
              <button
                class="plain-button"
                :aria-label="`Remove ${names[at]}`"
                :disabled="busy"
                @click="falff.remove([one])"
              >
                <v-icon :icon="mdiClose" size="18" />
              </button>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <ProblemList :problems="falff.unreadable" />
  </v-card>
</template>

<style scoped>
.scroll {
  max-height: 30vh;
}
</style>
