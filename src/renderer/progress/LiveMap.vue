<script setup lang="ts">
import { computed, onUnmounted, shallowRef, watch } from 'vue';
import { unmask } from '../../core/imaging/volume';
import { chooseSlices } from '../../core/publish/slice-choice';
import { backdropLayer, signedLayer, viewAxis, type Layer } from '../../core/publish/slices';
import SliceView from '../parts/SliceView.vue';
import { useApp } from '../stores/app';
import type { LiveMap } from '../stores/runs';

/** Blocks can finish many times a second, so the picture is drawn on a clock of its own. */
const REDRAW_MS = 700;
const STRONGEST = 0.8;

const props = defineProps<{ map: LiveMap | null }>();
const app = useApp();
const layers = shallowRef<Layer[]>([]);
let drawn = -1;

const planes = computed(() => {
  if (!props.map) return [];
  const axis = viewAxis(props.map.mask.grid);
  return chooseSlices(props.map.mask, [], axis, 5).map((position) => ({ axis, position }));
});

function draw(): void {
  if (!props.map || props.map.blocksDone === drawn) return;
  const { mask, values, isMni, blocksDone } = props.map;
  drawn = blocksDone;
  const volume = unmask(mask, values);
  const { paint } = signedLayer(volume, STRONGEST);
  layers.value = [
    backdropLayer(mask, isMni ? app.template : null),
    { volume, opacity: 0.6, paint: (value) => (Number.isNaN(value) ? [0, 0, 0] : null) },
    { volume, paint: (value) => (Number.isNaN(value) ? null : paint(value)) },
  ];
}

watch(
  () => props.map,
  () => {
    drawn = -1;
    draw();
  },
  { immediate: true },
);
const timer = setInterval(draw, REDRAW_MS);
onUnmounted(() => clearInterval(timer));
</script>

<template>
  <figure class="stack ga-2">
    <div class="slices rounded">
      <SliceView v-for="plane in planes" :key="plane.position" :layers="layers" :plane="plane" />
      <p v-if="!map" class="ma-auto">The map fills in here, block by block.</p>
    </div>
    <figcaption class="hint">
      Dimmed parts are still to be fitted. Orange is positive and blue is negative; nothing here is confirmed yet.
    </figcaption>
  </figure>
</template>

<style scoped>
.slices {
  display: flex;
  height: 16rem;
  overflow: hidden;
  background: #000;
  color: #bbb;
}
</style>
