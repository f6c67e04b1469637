<script setup lang="ts">
import { computed } from 'vue';
import { base64 } from '../../core/publish/formats/png';
import ProblemList from '../parts/ProblemList.vue';
import { useExport } from '../stores/export';

const exporting = useExport();
const shown = computed(() => exporting.preview?.shown);
const image = computed(() => exporting.preview?.png && `data:image/png;base64,${base64(exporting.preview.png)}`);
const problems = computed(() => [
  ...(exporting.previewProblem ? [exporting.previewProblem] : []),
  ...(exporting.preview?.notes ?? []).map((cause) => ({ severity: 'warning', cause }) as const),
]);
</script>

<template>
  <v-card tag="section" class="panel stack" aria-label="Preview" :aria-busy="exporting.previewing">
    <div class="line">
      <v-select
        :model-value="exporting.previewing ? (exporting.item ?? shown?.name) : (shown?.name ?? exporting.item)"
        label="Preview"
        :loading="exporting.previewing"
        :items="exporting.offers.items.map(({ name, title }) => ({ value: name, title }))"
        @update:model-value="exporting.item = $event"
      >
        <template #loader
          ><v-progress-linear
            v-if="exporting.previewing"
            indeterminate
            absolute
            location="bottom"
            height="2"
            aria-label="Drawing"
        /></template>
      </v-select>
      <v-btn v-if="shown?.kind === 'table'" color="primary" height="40" @click="exporting.copyTable(shown.name)"
        >Copy table</v-btn
      >
    </div>
    <ProblemList :problems="problems" />
    <div
      v-if="exporting.preview"
      class="stack scroll page"
      tabindex="0"
      role="group"
      aria-label="As it will be exported"
    >
      <img v-if="image" :src="image" :alt="shown?.title" />
      <p v-if="exporting.preview.heading">{{ exporting.preview.heading }}</p>
      <table v-if="exporting.preview.cells.length > 1" class="grid-table">
        <thead>
          <tr>
            <th
              v-for="(title, column) in exporting.preview.cells[0]"
              :key="column"
              :class="{ long: /\S{17}/.test(title) }"
            >
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in exporting.preview.cells.slice(1)" :key="index">
            <td v-for="(cell, column) in row" :key="column">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
      <p v-for="(text, index) in exporting.preview.text" :key="index" :class="{ hint: shown?.kind !== 'text' }">
        {{ text }}
      </p>
    </div>
    <p v-else-if="problems.length === 0 && !exporting.fault" class="empty hint flex-1-1" role="status">
      Drawing the preview…
    </p>
  </v-card>
</template>

<style scoped>
.page {
  flex: 1 1 0;
}
.page:has(img) {
  justify-content: safe center;
}
/* Long names wrap, so that the last column stays in sight. */
.page .grid-table :is(th, td) {
  white-space: normal;
}
.page .grid-table th.long {
  overflow-wrap: anywhere;
  min-width: 6rem;
}
img {
  flex: 0 1 auto;
  min-height: 0;
  max-width: 100%;
  object-fit: contain;
}
</style>
