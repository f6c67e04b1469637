<script setup lang="ts">
import { mdiAlert } from '@mdi/js';
import type { FollowedCluster, Robustness } from '../../contract/follow-ups/robustness';
import type { Words } from '../../core/analysis/resolve';
import { counterpartHeadings, counterpartRows, describeFollowed, STEADY_OVERLAP } from '../../core/robustness/describe';

const props = defineProps<{ robustness: Robustness; cluster: FollowedCluster; words: Words }>();
const differs = (row: number): boolean => row > 0 && props.cluster.inRefits[row - 1].overlap < STEADY_OVERLAP;
</script>

<template>
  <v-card class="panel stack ga-1">
    <h2 :id="`followed-${cluster.id}`" class="path">{{ describeFollowed(cluster, words) }}</h2>
    <table class="grid-table" :aria-labelledby="`followed-${cluster.id}`">
      <thead>
        <tr>
          <th scope="col">Fit</th>
          <th v-for="heading in counterpartHeadings(words)" :key="heading" scope="col" class="number">{{ heading }}</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="([name, ...cells], row) in counterpartRows(robustness, cluster, words)"
          :key="row"
          :class="{ chosen: row === 0 }"
        >
          <th scope="row" class="font-weight-regular">
            {{ name }}
            <span v-if="differs(row)" class="text-warning ml-2"><v-icon :icon="mdiAlert" size="15" /> differs</span>
          </th>
          <td v-for="(cell, column) in cells" :key="column" class="number">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </v-card>
</template>

<style scoped>
table {
  table-layout: fixed;
}
th:first-child {
  width: 40%;
}
</style>
