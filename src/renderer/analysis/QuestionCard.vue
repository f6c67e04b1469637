<script setup lang="ts">
import { computed } from 'vue';
import type { DataSetup } from '../../contract/project/project';
import { NO_QUESTION, questionOf } from '../../core/analysis/resolve';
import { isNumeric, sortedLevels } from '../../core/cohort/tables/compared-levels';
import { covariateColumns } from '../../core/cohort/tables/subjects-table';
import { regionTitle } from '../../core/findings/region-titles';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import GroupPairs from './GroupPairs.vue';

/** More levels than this are amounts or IDs, and not groups. */
const MOST_GROUPS = 12;

const [project, study] = [useProject(), useStudy()];

const levels = computed(() => {
  const names = study.table
    ? covariateColumns(study.table).filter((name) => name !== project.data.table?.idColumn)
    : [];
  return new Map(names.map((name) => [name, sortedLevels(study.joined, name)]));
});
const columnsWith = (test: (own: string[]) => boolean): string[] =>
  [...levels.value].flatMap(([name, own]) => (test(own) ? name : []));

function comparing(column: string): Partial<DataSetup> {
  const [first, second] = levels.value.get(column) ?? [];
  return { compareGroups: { column, levels: [first, second] } };
}

interface Answer {
  kind: 'correlation' | 'relative' | 'trend' | 'groups';
  text: string;
  /** The columns that it can be asked of, if it needs one, and what the table lacks if there are none. */
  columns?: string[];
  lacks?: string;
  fields: (column: string) => Partial<DataSetup>;
}
const answers = computed((): Answer[] => [
  { kind: 'correlation', text: 'Where do they correlate?', fields: () => ({}) },
  { kind: 'relative', text: 'Where more, or less, than in the rest of the brain?', fields: () => ({ relative: true }) },
  {
    kind: 'trend',
    text: 'Where does it change with age, a score or a dose?',
    columns: columnsWith((own) => own.length > 2 && isNumeric(own)),
    lacks: 'a column of numbers',
    fields: (variesWith) => ({ variesWith }),
  },
  {
    kind: 'groups',
    text: 'Where does it differ between groups, or between visits?',
    columns: columnsWith(({ length }) => length > 1 && length <= MOST_GROUPS),
    lacks: 'a column of groups or visits',
    fields: comparing,
  },
]);
const question = computed(() => questionOf(project.data));
const chosen = computed(() => (question.value.groups.length > 0 ? 'groups' : question.value.kind));

function choose({ fields, columns }: Answer, column = columns?.[0] ?? ''): void {
  project.editData({ ...NO_QUESTION, furtherPairs: undefined, ...fields(column) });
}

const regions = computed(() =>
  [...new Set([...study.regions, ...(project.data.regionsOfInterest ?? [])])].map((value) => ({
    value,
    title: regionTitle(value),
  })),
);
</script>

<template>
  <v-card tag="section" class="panel stack ga-2 pa-5" role="radiogroup" aria-labelledby="question">
    <h2 id="question">What do you want to know?</h2>
    <template v-for="answer in answers" :key="answer.kind">
      <label class="tick">
        <input
          type="radio"
          name="question"
          :checked="answer.kind === chosen"
          :disabled="answer.columns?.length === 0"
          @change="choose(answer)"
        />
        {{ answer.text }}
        <span v-if="answer.columns?.length === 0" class="hint"
          >It needs a table with {{ answer.lacks }}, under Data.</span
        >
      </label>
      <div v-if="answer.kind === chosen && answer.columns" class="line flex-wrap own">
        <v-select
          class="flex-0-0"
          width="15rem"
          :label="answer.kind === 'trend' ? 'Changes with' : 'Groups or visits'"
          :items="answer.columns"
          :model-value="question.columns[0]"
          @update:model-value="choose(answer, $event)"
        />
        <GroupPairs v-if="answer.kind === 'groups'" :levels="levels.get(question.columns[0]) ?? []" />
      </div>
    </template>
    <v-autocomplete
      v-if="regions.length > 0"
      class="mt-2"
      label="Regions of interest (optional)"
      title="The atlas regions' p-values are then corrected over these alone. Name them before you see any result."
      multiple
      chips
      closable-chips
      :items="regions"
      :model-value="project.data.regionsOfInterest ?? []"
      @update:model-value="project.editData({ regionsOfInterest: $event })"
    />
  </v-card>
</template>

<style scoped>
.own {
  margin: 0.3rem 0 0.3rem 1.5rem;
}
</style>
