<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, watch } from 'vue';
import { describeP, describePoint, fixed } from '../../contract/wording';
import type { Cluster } from '../../core/findings/clusters';
import { useResults } from '../stores/results';

interface Column {
  name: string;
  help: string;
  text: (cluster: Cluster) => string;
  order: (cluster: Cluster) => number | string;
}

/** More rows than anyone reads, and few enough to redraw at once. */
const MOST_ROWS = 1000;
const NUMBER: Column = {
  name: 'No.',
  help: 'Confirmed clusters first, then by size',
  text: ({ id }) => String(id),
  order: ({ id }) => id,
};
const REGION: Column = {
  name: 'Region',
  help: 'The atlas region with the most voxels',
  text: ({ region }) => region,
  order: ({ region }) => region,
};
const decimal = (name: string, help: string, order: (cluster: Cluster) => number): Column => ({
  name,
  help,
  order,
  text: (cluster) => fixed(order(cluster), 2),
});
const MEASURES: Column[] = [
  { name: 'Voxels', help: 'Size', text: ({ voxels }) => voxels.toLocaleString('en-US'), order: ({ voxels }) => voxels },
  {
    name: 'Centre',
    help: 'Mean coordinate in mm; sorts from left to right',
    text: ({ center }) => describePoint(center),
    order: ({ center }) => center[0],
  },
  decimal(
    'Model r',
    'Mean model correlation, which the threshold and the prior bias',
    (cluster) => cluster.meanCorrelation,
  ),
  decimal('Sample r', 'Mean of the plain correlation at each voxel', (cluster) => cluster.sampleCorrelation),
  decimal('PIP', 'Mean posterior inclusion probability', (cluster) => cluster.pip),
  {
    name: 'Corr. p',
    help: 'Family-wise corrected p; at most 0.05 confirms a cluster',
    text: ({ pFwe }) => describeP(pFwe),
    order: ({ pFwe }) => pFwe ?? 1,
  },
];

const results = useResults();
const body = ref<HTMLElement>();
const sorting = shallowRef({ column: NUMBER, direction: 1 });

const columns = computed(() => [NUMBER, ...(results.labelling ? [REGION] : []), ...MEASURES]);
const rows = computed(() => {
  const {
    column: { order },
    direction,
  } = sorting.value;
  return results.clusters
    .slice(0, MOST_ROWS)
    .sort((one, other) => direction * (Number(order(one) > order(other)) - Number(order(one) < order(other))));
});

function sortBy(column: Column): void {
  sorting.value = { column, direction: sorting.value.column === column ? -sorting.value.direction : 1 };
}

function step(from: number, by: number): void {
  if (from + by < 0 || from + by >= rows.value.length) return;
  results.choose(rows.value[from + by]);
  body.value?.children[from + by].querySelector('button')?.focus();
}

watch(
  () => results.chosen?.id,
  async () => {
    await nextTick();
    body.value?.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
  },
);
</script>

<template>
  <div class="scroll">
    <table class="grid-table" aria-label="Clusters">
      <thead>
        <tr>
          <th
            v-for="column in columns"
            :key="column.name"
            :class="{ number: MEASURES.includes(column) }"
            :aria-sort="sorting.column !== column ? undefined : sorting.direction > 0 ? 'ascending' : 'descending'"
          >
            <button class="plain-button" :title="column.help" @click="sortBy(column)">{{ column.name }}</button>
          </th>
        </tr>
      </thead>
      <tbody ref="body">
        <tr
          v-for="(cluster, index) in rows"
          :key="cluster.id"
          :class="{ chosen: cluster === results.chosen, doubtful: cluster.pFwe !== null && !cluster.confirmed }"
          :aria-current="cluster === results.chosen"
          @click="results.choose(cluster)"
          @keydown.down.prevent="step(index, 1)"
          @keydown.up.prevent="step(index, -1)"
        >
          <td>
            <button
              class="plain-button"
              :tabindex="cluster === results.chosen || (index === 0 && !results.chosen) ? 0 : -1"
              :aria-label="`Cluster ${cluster.id}, ${cluster.sign}, ${cluster.confirmed ? 'confirmed' : 'not confirmed'}`"
            >
              <span :class="`text-${cluster.sign}`">{{ cluster.confirmed ? '●' : '○' }}</span> {{ cluster.id }}
            </button>
          </td>
          <td
            v-for="column in columns.slice(1)"
            :key="column.name"
            :class="column === REGION ? 'region clip' : 'number'"
            :title="column === REGION ? cluster.region : undefined"
          >
            {{ column.text(cluster) }}
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="results.clusters.length > MOST_ROWS" class="hint pa-2">
      The first {{ MOST_ROWS }} clusters are listed. Raise the minimum size to see fewer.
    </p>
  </div>
</template>

<style scoped>
.grid-table :is(th, td) {
  padding-inline: 0.35rem;
  font-size: 0.87rem;
}
tbody tr {
  cursor: pointer;
  scroll-margin-top: 2.2rem;
}
.region {
  width: 40%;
  max-width: 0;
  min-width: 8.6rem;
}
.doubtful {
  color: rgba(var(--v-theme-on-surface), var(--v-medium-emphasis-opacity));
  font-style: italic;
}
[aria-sort] button::after {
  content: ' ▴';
}
[aria-sort='descending'] button::after {
  content: ' ▾';
}
</style>
