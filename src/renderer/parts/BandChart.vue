<script setup lang="ts">
import { computed } from 'vue';
import type { CoursePoint } from '../../contract/run/findings';
import ChartFrame from './ChartFrame.vue';

/** An estimate along a number, within its interval, against a dashed line at `reference`. */
const props = defineProps<{
  course: CoursePoint[];
  reference: number;
  xLabel: string;
  yLabel: string;
  label: string;
}>();

const along = (value: (point: CoursePoint) => number): number[][] =>
  props.course.map((point) => [point.at, value(point)]);
const band = computed(() => [...along(({ lower }) => lower), ...along(({ upper }) => upper).reverse()]);
const placed = (points: number[][], x: (value: number) => number, y: (value: number) => number): string =>
  points.map((point) => `${x(point[0])},${y(point[1])}`).join(' ');
</script>

<template>
  <ChartFrame
    v-slot="{ x, y }"
    :xs="course.map(({ at }) => at)"
    :ys="[reference, ...band.map((point) => point[1])]"
    :x-label="xLabel"
    :y-label="yLabel"
    :label="label"
  >
    <polygon :points="placed(band, x, y)" opacity="0.14" />
    <polyline
      :points="
        placed(
          along(() => reference),
          x,
          y,
        )
      "
      stroke-dasharray="4 4"
      opacity="0.6"
    />
    <polyline
      class="text-primary"
      :points="
        placed(
          along(({ estimate }) => estimate),
          x,
          y,
        )
      "
      stroke-width="2.5"
    />
  </ChartFrame>
</template>

<style scoped>
polyline {
  fill: none;
  stroke: currentColor;
}
</style>
