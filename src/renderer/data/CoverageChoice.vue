<script setup lang="ts">
import { computed } from 'vue';
import { percent } from '../../contract/common/wording';
import { useProject } from '../stores/project';

const SHARES = [1, 0.9, 0.8, 0.7, 0.6, 0.5];

const project = useProject();
const chosen = computed(() => project.data.minCoverage ?? 1);
const items = computed(() =>
  [...new Set([...SHARES, chosen.value])].map((value) => ({
    value,
    title: value === 1 ? 'Every subject has data' : `At least ${percent(value)} of subjects have data`,
  })),
);
</script>

<template>
  <v-select
    class="flex-0-0"
    label="Analyse the places where"
    title="Each place is analysed on the subjects who have data there."
    :items="items"
    :model-value="chosen"
    @update:model-value="project.editData({ minCoverage: $event < 1 ? $event : undefined })"
  />
</template>
