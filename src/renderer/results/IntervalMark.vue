<script setup lang="ts">
import { computed } from 'vue';
import type { Interval } from '../../contract/run/findings';
import { intervalSign } from '../../core/findings/parcels';

/** One row of an interval plot, on an axis over `extent`. */
const props = defineProps<{ value: number; interval: Interval | undefined; extent: number[] }>();

const at = (value: number): string => `${(100 * (value - props.extent[0])) / (props.extent[1] - props.extent[0])}%`;
const sign = computed(() => intervalSign(props.interval));
</script>

<template>
  <svg aria-hidden="true">
    <line :x1="at(0)" :x2="at(0)" y1="-45%" y2="145%" opacity="0.4" />
    <g :class="sign ? `text-${sign}` : 'text-medium-emphasis'">
      <line v-if="interval" :x1="at(interval.lower)" :x2="at(interval.upper)" y1="50%" y2="50%" stroke-width="2" />
      <circle :cx="at(value)" cy="50%" r="3.5" />
    </g>
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  height: 1.1rem;
  overflow: visible;
}
line {
  stroke: currentColor;
}
circle {
  fill: currentColor;
}
</style>
