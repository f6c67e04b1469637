<script setup lang="ts">
import { computed } from 'vue';
import { questionOf } from '../../core/analysis/resolve';
import { chosenPairs, withPairs, type Pair } from '../../core/cohort/group-pairs';
import { useProject } from '../stores/project';

const props = defineProps<{ levels: string[] }>();
const project = useProject();

const pairs = computed(() => chosenPairs(project.data));
const isSame = (one: Pair, other: Pair): boolean => one.every((level) => other.includes(level));
const unused = computed(() =>
  props.levels
    .flatMap((first, at) => props.levels.slice(at + 1).map((second): Pair => [first, second]))
    .find((pair) => !pairs.value.some((chosen) => isSame(chosen, pair))),
);

function set(next: Pair[]): void {
  const distinct = next.filter((pair, at) => next.findIndex((other) => isSame(other, pair)) === at);
  project.editData(withPairs(questionOf(project.data).columns[0], distinct));
}

/** Choosing the other side's level swaps the two. */
function chooseLevel(at: number, side: number, level: string): void {
  const pair: Pair = [...pairs.value[at]];
  if (pair[1 - side] === level) pair.reverse();
  else pair[side] = level;
  set(pairs.value.map((other, index) => (index === at ? pair : other)));
}
</script>

<template>
  <div class="stack flex-1-1">
    <div v-for="(pair, at) in pairs" :key="at" class="line">
      <v-select
        v-for="(label, side) in ['Reference group', 'Compared with it']"
        :key="label"
        class="flex-1-1-0"
        :label="label"
        :items="levels"
        :model-value="pair[side]"
        :title="`Differences are ${pair[1]} minus ${pair[0]}. Other groups are left out.`"
        @update:model-value="chooseLevel(at, side, $event)"
      />
      <v-btn v-if="pairs.length > 1" size="small" variant="text" @click="set(pairs.filter((other) => other !== pair))"
        >Remove</v-btn
      >
    </div>
    <div v-if="unused || pairs.length > 1" class="line">
      <v-btn v-if="unused" size="small" @click="set([...pairs, unused])">Add a pair</v-btn>
      <span v-if="pairs.length > 1" class="hint"
        >Each pair is a run, and the correction covers all {{ pairs.length }}.</span
      >
    </div>
  </div>
</template>

<style scoped>
.stack {
  min-width: 22rem;
}
</style>
