<script setup lang="ts">
import { computed } from 'vue';
import { fixed } from '../../contract/common/wording';
import type { StudySummary } from '../../contract/study/study';
import { noiseLevels } from '../../core/study/noise-levels';
import ChartFrame from '../parts/ChartFrame.vue';

/** `ids` are in the summary's order. */
const props = defineProps<{ summary: StudySummary; ids: string[]; names: [string, string]; chosen?: string }>();
const emit = defineEmits<{ choose: [id: string] }>();

const points = computed(() =>
  noiseLevels(props.summary).points.map((point) => ({ ...point, id: props.ids[point.subject] })),
);
/** Both axes span the same levels, and enough of them that slight differences look slight. */
const extent = computed(() => [0.8, 1.2, ...points.value.flatMap(({ levels }) => levels)]);
</script>

<template>
  <div class="stack ga-1">
    <h3>Each subject's noise</h3>
    <ChartFrame
      v-slot="{ x, y }"
      class="plot"
      :xs="extent"
      :ys="extent"
      :x-label="names[0]"
      :y-label="names[1]"
      :label="`Noise of ${points.length} subjects in one modality against the other`"
    >
      <circle
        v-for="{ subject, id, levels, weight } in points"
        :key="subject"
        class="cursor-pointer"
        :class="[summary.outliers.includes(id) ? 'text-warning' : 'text-primary', { ringed: id === chosen }]"
        :cx="x(levels[0])"
        :cy="y(levels[1])"
        :r="points.length > 200 ? 2.5 : 4"
        fill="currentColor"
        opacity="0.75"
        @click="emit('choose', id)"
      >
        <title>
          {{ id }}: noise {{ fixed(levels[0], 2) }} and {{ fixed(levels[1], 2) }}, weight {{ fixed(weight, 2) }}
        </title>
      </circle>
    </ChartFrame>
    <p class="hint">1 is typical. Point at a dot for its subject and weight, or click it to see their images.</p>
  </div>
</template>

<style scoped>
.plot {
  max-width: 24rem;
  height: 14rem;
}
.ringed {
  stroke: rgb(var(--v-theme-on-surface));
  stroke-width: 2;
}
</style>
