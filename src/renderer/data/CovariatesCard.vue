<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../contract/common/wording';
import { fileName } from '../../core/cohort/pairing/subject-ids';
import { isPaired } from '../../core/cohort/setup';
import { isMissing } from '../../core/cohort/tables/cells';
import { isNumeric, sortedLevels } from '../../core/cohort/tables/compared-levels';
import { covariateColumns } from '../../core/cohort/tables/subjects-table';
import ProblemNote from '../parts/ProblemNote.vue';
import { usePairing } from '../stores/pairing';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import LackingValues from './LackingValues.vue';

const project = useProject();
const study = useStudy();
const pairing = usePairing();

/** A ticked column stays on show even if the file has lost it, so that it can be unticked. */
const columns = computed(() => {
  const inTable = study.table
    ? covariateColumns(study.table).filter((name) => name !== project.data.table?.idColumn)
    : [];
  return [...new Set([...inTable, ...project.data.covariates])];
});
const found = computed(() => study.joined.filter(({ values }) => Object.keys(values).length > 0).length);

/** Numbers with few distinct values may be codes; only the user knows. */
function mayBeCodes(name: string): boolean {
  const levels = [
    ...new Set(study.joined.flatMap(({ values }) => (isMissing(values[name]) ? [] : (values[name] ?? [])))),
  ];
  return levels.length > 2 && levels.length <= found.value / 2 && levels.some((level) => /^-?\d/.test(level));
}

function mayCurve(name: string): boolean {
  const levels = sortedLevels(study.joined, name);
  return !project.data.categorical.includes(name) && levels.length >= 10 && isNumeric(levels);
}

/** What happens while the user names no column of families. */
const unnamedFamilies = computed(() =>
  project.data.family === undefined && study.order.design.family !== undefined
    ? "Each person's scans"
    : 'All unrelated',
);

function columnsOr(none: string): { title: string; value: string }[] {
  return [{ title: none, value: '' }, ...columns.value.map((name) => ({ title: name, value: name }))];
}

function toggle(list: 'covariates' | 'categorical' | 'curved', name: string): void {
  const now = project.data[list] ?? [];
  project.editData({ [list]: now.includes(name) ? now.filter((other) => other !== name) : [...now, name] });
}
</script>

<template>
  <v-card tag="section" class="panel stack" aria-label="Covariates">
    <div class="line">
      <h2 class="text-no-wrap">Nuisance covariates</h2>
      <span v-if="project.data.table" class="hint clip" :title="project.data.table.path">
        {{ fileName(project.data.table.path)
        }}<template v-if="study.table"
          >: found {{ found }} of {{ counted(project.data.rows.filter(isPaired).length, 'subject') }}</template
        >
      </span>
      <span v-else class="hint clip">Optional: a CSV, TSV or Excel table, joined by subject ID.</span>
      <v-btn class="ml-auto" size="small" @click="pairing.pickTable">Choose table…</v-btn>
      <v-btn
        v-if="project.data.table"
        size="small"
        variant="text"
        aria-label="Remove the table"
        @click="pairing.setTable(null)"
        >Remove</v-btn
      >
    </div>
    <ProblemNote v-if="study.tableProblem" :problem="study.tableProblem" />
    <template v-if="project.data.table && study.table && columns.length > 0">
      <div class="line flex-wrap scroll columns" role="group" aria-label="Adjust for">
        <span class="hint">Adjust for</span>
        <span v-for="name in columns" :key="name" class="line">
          <label class="tick"
            ><input
              type="checkbox"
              :checked="project.data.covariates.includes(name)"
              @change="toggle('covariates', name)"
            />{{ name }}</label
          >
          <label v-if="project.data.covariates.includes(name) && mayBeCodes(name)" class="tick hint">
            (<input
              type="checkbox"
              :checked="project.data.categorical.includes(name)"
              :aria-label="`${name} as categories`"
              @change="toggle('categorical', name)"
            />as categories)
          </label>
          <label
            v-if="project.data.covariates.includes(name) && mayCurve(name)"
            class="tick hint"
            title="By a spline, and not by a straight line"
          >
            (<input
              type="checkbox"
              :checked="project.data.curved?.includes(name)"
              :aria-label="`Curved in ${name}`"
              @change="toggle('curved', name)"
            />curved)
          </label>
        </span>
      </div>
      <div class="line">
        <v-select
          class="flex-1-1-0"
          label="Column with the subject ID"
          :items="study.table.columns"
          :model-value="project.data.table.idColumn"
          @update:model-value="pairing.setTable(study.table, $event)"
        />
        <v-select
          class="flex-1-1-0"
          label="Site or scanner"
          :items="columnsOr('All the same')"
          :model-value="project.data.group ?? ''"
          title="The mean of each is removed."
          @update:model-value="project.editData({ group: $event || null })"
        />
        <v-select
          class="flex-1-1-0"
          label="Families or repeated scans"
          :items="columnsOr(unnamedFamilies)"
          :model-value="project.data.family ?? ''"
          title="Subjects with the same value in this column are related, or are scans of one person."
          @update:model-value="project.editData({ family: $event || undefined })"
        />
      </div>
    </template>
    <label class="tick" title="Each subject's mean over the mask, in both modalities, becomes a covariate."
      ><input
        type="checkbox"
        :checked="project.data.adjustGlobal"
        @change="project.editData({ adjustGlobal: !project.data.adjustGlobal })"
      />Adjust for each subject's global mean</label
    >
    <LackingValues />
  </v-card>
</template>

<style scoped>
.columns {
  max-height: 5.5rem;
  padding: 3px 0;
  column-gap: 1rem;
}
</style>
