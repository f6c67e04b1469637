<script setup lang="ts">
import { computed } from 'vue';
import { ZERO_CHOICES } from '../../contract/study/study';
import { EMPTY_MASK } from '../../core/study/empty-mask';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import CoverageChoice from './CoverageChoice.vue';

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
const ZEROS = [
  { value: null, title: 'Decided at each place' },
  { value: 'values', title: 'Real values' },
  { value: 'missing', title: 'Missing data' },
];
/** Without a mask of the user's own, a zero is always missing. */
const asksAboutZeros = computed(
  () =>
    project.data.mask !== null ||
    project.data.zeros !== undefined ||
    study.problems.some(({ offer }) => offer === 'zeros'),
);
const asksAboutCoverage = computed(
  () =>
    project.data.minCoverage !== undefined ||
    Boolean(study.check?.summary.dropped.missing) ||
    study.error?.cause.startsWith(EMPTY_MASK),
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
  <CoverageChoice v-if="asksAboutCoverage" />
  <v-select
    v-if="asksAboutZeros"
    class="flex-0-0"
    label="Zeros within the mask are"
    :items="ZEROS"
    :model-value="ZEROS.find(({ value }) => value === (project.data.zeros ?? null))"
    return-object
    @update:model-value="project.editData({ zeros: ZERO_CHOICES.find((choice) => choice === $event.value) })"
  />
</template>
