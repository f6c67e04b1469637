<script setup lang="ts">
import { computed } from 'vue';
import type { RunView } from '../../contract/window/views';

const props = defineProps<{ runs: RunView[] }>();

const rows = computed(() =>
  [...new Set(props.runs.flatMap(({ facts }) => facts.map(({ topic }) => topic)))].map((topic) => {
    const texts = props.runs.map(({ facts }) => facts.find((fact) => fact.topic === topic)?.text ?? 'the default');
    return { topic, texts, differs: new Set(texts).size > 1 };
  }),
);
</script>

<template>
  <table class="grid-table" aria-label="Design">
    <thead v-if="runs.length > 1">
      <tr>
        <td />
        <th v-for="{ number } in runs" :key="number" scope="col">Run {{ number }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ topic, texts, differs } in rows" :key="topic" :class="{ differs }">
        <th scope="row">{{ topic }}</th>
        <td v-for="(text, at) in texts" :key="at" class="text-wrap" :style="{ width: `${80 / runs.length}%` }">
          {{ text }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th {
  position: static;
}
.differs td {
  font-weight: 600;
  background: rgba(var(--v-theme-primary), 0.08);
}
</style>
