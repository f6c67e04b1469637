<script setup lang="ts">
import { computed } from 'vue';
import { cssGradient, RAMPS } from '../../core/publish/pictures/colours';
import type { Overlay } from './overlays';

const props = defineProps<{ overlay: Overlay }>();

const bars = computed(() => {
  const { values, signed, hidden, lowest, highest } = props.overlay;
  if (!signed) return [{ name: '', ends: [lowest, highest], ramp: RAMPS.neutral }];
  const negative = { name: 'negative', ends: [highest, lowest], ramp: [...RAMPS.negative].reverse() };
  const positive = { name: 'positive', ends: [lowest, highest], ramp: RAMPS.positive };
  return values.some((value) => value < -hidden) ? [negative, positive] : [positive];
});

/** A probability of negative correlation is not itself negative. */
function tick(value: number, name: string): string {
  return `${name === 'negative' && value > 0 && !props.overlay.probability ? '−' : ''}${value}`;
}
</script>

<template>
  <div class="bars" role="group" aria-label="Colour scale">
    <strong class="path">{{ overlay.unit }}</strong>
    <div v-for="{ name, ends, ramp } in bars" :key="name" class="bar">
      <i :style="{ background: cssGradient(ramp) }" />
      <span>{{ tick(ends[0], name) }}</span><span>{{ name }}</span
      ><span>{{ tick(ends[1], name) }}</span>
    </div>
  </div>
</template>

<style scoped>
.bars {
  display: grid;
  flex: 0 1 auto;
  grid-template-columns: auto 1fr;
  gap: 0 0.75rem;
  padding: 0.2rem 0;
  font-size: 0.82rem;
  color: #fff;
}
strong {
  grid-column: 1 / -1;
  line-height: 1.2;
}
.bar {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  width: 7.3rem;
}
.bar > :nth-child(3) {
  padding: 0.1rem 0.2rem 0;
  font-size: 0.7rem;
}
.bar > :last-child {
  text-align: right;
}
i {
  grid-column: 1 / -1;
  height: 0.65rem;
  margin: 0.3rem 0 0.1rem;
  border-radius: 2px;
}
</style>
