<script setup lang="ts">
import { computed } from 'vue';
import { sortedLevels } from '../../core/cohort/tables/compared-levels';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const props = defineProps<{ columns: string[] }>();
const project = useProject();
const study = useStudy();

const chosen = computed(() => project.data.compareGroups);
const levelsIn = (column: string): string[] => sortedLevels(study.joined, column);
const items = computed(() => [
  { title: 'No comparison', value: '' },
  ...props.columns.filter((name) => levelsIn(name).length > 1).map((name) => ({ title: name, value: name })),
]);

function chooseColumn(column: string): void {
  const [first, second] = levelsIn(column);
  project.editData({ compareGroups: column ? { column, levels: [first, second] } : undefined });
}

/** Choosing the other side's level swaps the two. */
function chooseLevel(side: number, level: string): void {
  if (!chosen.value) return;
  const levels: [string, string] = [...chosen.value.levels];
  if (levels[1 - side] === level) levels.reverse();
  else levels[side] = level;
  project.editData({ compareGroups: { column: chosen.value.column, levels } });
}
</script>

<template>
  <div class="line">
    <v-select
      class="flex-1-1-0"
      label="Compare groups"
      :items="items"
      :model-value="chosen?.column ?? ''"
      title="Find where the correlation differs between two groups, such as patients and controls."
      @update:model-value="chooseColumn"
    />
    <template v-if="chosen">
      <v-select
        v-for="(label, side) in ['Reference group', 'Compared with it']"
        :key="label"
        class="flex-1-1-0"
        :label="label"
        :items="levelsIn(chosen.column)"
        :model-value="chosen.levels[side]"
        :title="`Differences are ${chosen.levels[1]} minus ${chosen.levels[0]}. Other groups are left out.`"
        @update:model-value="chooseLevel(side, $event)"
      />
    </template>
  </div>
</template>
