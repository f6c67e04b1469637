<script setup lang="ts">
import { computed } from 'vue';
import type { Problem } from '../../contract/common/problem';
import ProblemNote from './ProblemNote.vue';

const props = defineProps<{ problems: Problem[] }>();
const gravestFirst = computed(() =>
  ['error', 'warning', 'note'].flatMap((level) => props.problems.filter(({ severity }) => severity === level)),
);
</script>

<template>
  <div v-if="problems.length > 0" class="stack ga-2">
    <ProblemNote v-for="(problem, index) in gravestFirst" :key="index" :problem="problem" />
  </div>
</template>
