<script setup lang="ts">
import { scaleLinear } from 'd3-scale';
import { computed, onMounted, onUnmounted, ref } from 'vue';
import { paddedExtent } from '../../core/publish/pictures/traces';

/** Axes around the given values, drawn at the size that the element is given. The slot gets the two scales. */
const props = defineProps<{ xs: number[]; ys: number[]; xLabel: string; yLabel: string; label: string }>();
const box = ref<HTMLElement>();
const size = ref({ width: 300, height: 200 });
/** It wraps, so that a long name is not cut off. */
const yName = ref<HTMLElement>();
const yNameWidth = ref(0);
const observer = new ResizeObserver(() => {
  size.value = { width: box.value?.clientWidth ?? 0, height: box.value?.clientHeight ?? 0 };
  yNameWidth.value = yName.value?.offsetWidth ?? 0;
});
onMounted(() => {
  for (const element of [box.value, yName.value]) if (element) observer.observe(element);
});
onUnmounted(() => observer.disconnect());

const y = computed(() => scaleLinear(paddedExtent(props.ys), [size.value.height - 36, 4]));
const yTicks = computed(() => y.value.ticks(4).map((value) => ({ value, text: y.value.tickFormat(4)(value) })));
const left = computed(() => yNameWidth.value + 12 + 6.5 * Math.max(...yTicks.value.map(({ text }) => text.length)));
const x = computed(() => scaleLinear(paddedExtent(props.xs), [left.value, size.value.width - 6]));
</script>

<template>
  <div ref="box" class="chart">
    <svg :width="size.width" :height="size.height" role="img" :aria-label="label">
      <g v-for="{ value, text } in yTicks" :key="value" :transform="`translate(0 ${y(value)})`">
        <line :x1="left" :x2="size.width - 6" class="rule" />
        <text :x="left - 5" dy="0.32em" text-anchor="end">{{ text }}</text>
      </g>
      <g v-for="value in x.ticks(5)" :key="`x ${value}`" :transform="`translate(${x(value)} 0)`">
        <line y1="4" :y2="size.height - 36" class="rule" />
        <text :y="size.height - 22" text-anchor="middle">{{ x.tickFormat(5)(value) }}</text>
      </g>
      <text :x="(left + size.width) / 2" :y="size.height - 4" text-anchor="middle" class="name">{{ xLabel }}</text>
      <slot :x="x" :y="y" />
    </svg>
    <span ref="yName" class="name path upright">{{ yLabel }}</span>
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  min-width: 0;
}
svg {
  position: absolute;
  fill: currentColor;
  font-size: 11px;
}
.name {
  font-size: 12px;
  font-weight: 600;
}
.upright {
  position: absolute;
  inset: 0 auto 32px 0;
  line-height: 14px;
  text-align: center;
  writing-mode: vertical-rl;
  rotate: 180deg;
}
.rule {
  stroke: currentColor;
  opacity: 0.12;
}
</style>
