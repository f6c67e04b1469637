<script setup lang="ts">
import { computed } from 'vue';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const project = useProject();
const study = useStudy();

/** A choice that was made stays on show, so that it can be taken back. */
const choices = computed(() =>
  [
    { name: 'resample' as const, label: 'Resample images on other grids', offered: false },
    {
      name: 'flipAnalyze' as const,
      label: 'Swap left and right in Analyze images',
      offered: study.problems.some(({ offer }) => offer === 'flipAnalyze'),
    },
  ].filter(({ name, offered }) => offered || project.data[name] !== undefined),
);
</script>

<template>
  <label v-for="{ name, label } in choices" :key="name" class="tick"
    ><input
      type="checkbox"
      :checked="project.data[name]"
      @change="project.editData({ [name]: !project.data[name] })"
    />{{ label }}</label
  >
</template>
