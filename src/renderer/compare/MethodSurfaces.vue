<script setup lang="ts">
import { computed } from 'vue';
import type { MethodPanel } from '../../contract/follow-ups/comparison';
import type { SurfaceMask, Triple } from '../../contract/study/space';
import { legendColours, type Legend } from '../../core/publish/figures/legends';
import SurfaceView from '../parts/SurfaceView.vue';
import MethodLegend from './MethodLegend.vue';

const props = defineProps<{ mask: SurfaceMask; panels: MethodPanel[]; legend: Legend }>();
const point = defineModel<Triple>({ required: true });
const painted = computed(() =>
  props.panels.map(({ label, values }) => ({ label, colourOf: legendColours(values, props.legend) })),
);
</script>

<template>
  <div class="stack">
    <div class="line flex-wrap ga-4"><MethodLegend :legend="legend" /></div>
    <div class="panels">
      <figure v-for="{ label, colourOf } in painted" :key="label">
        <figcaption>{{ label }}</figcaption>
        <SurfaceView v-model:cursor="point" :mask="mask" :colour-of="colourOf" />
      </figure>
    </div>
  </div>
</template>

<style scoped>
.panels {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr));
  gap: 0.5rem;
  padding: 0.5rem;
  border-radius: 6px;
  background: #000;
  color: #fff;
}
figure {
  display: flex;
  flex-direction: column;
  height: 15rem;
}
figcaption {
  font-size: 0.85rem;
  font-weight: 600;
  text-align: center;
}
</style>
