<script setup lang="ts">
import { computed, onUnmounted, shallowRef, watch } from 'vue';
import type { Colour } from '../../core/publish/pictures/colours';
import { chooseSlices } from '../../core/publish/pictures/slice-choice';
import { backdropLayer, signedPaint, viewAxis, type Layer } from '../../core/publish/pictures/slices';
import { unmask } from '../../core/space/values';
import { triple } from '../../core/space/volume/grid';
import SliceView from '../parts/SliceView.vue';
import SurfaceView from '../parts/SurfaceView.vue';
import { useApp } from '../stores/app';
import type { LiveMap } from '../stores/runs';

/** Blocks can finish many times a second, so the picture is drawn on a clock of its own. */
const REDRAW_MS = 1000;
const STRONGEST = 0.8;
/** How much of what is not yet fitted is hidden. */
const VEIL = 0.55;
const BLACK: Colour = [0, 0, 0];
const WAITING: Colour = [60, 60, 60];

const props = defineProps<{ map: LiveMap | null }>();
const app = useApp();
const layers = shallowRef<Layer[]>([]);
const colourOf = shallowRef<(place: number) => Colour | null>(() => null);
let drawn = -1;

const planes = computed(() => {
  if (!props.map || props.map.mask.surface) return [];
  const axis = viewAxis(props.map.mask.grid);
  return chooseSlices(props.map.mask, [], axis, 5).map((position) => ({ axis, position }));
});

function draw(): void {
  if (!props.map || props.map.blocksDone === drawn) return;
  const { mask, values, plain, isMni, blocksDone } = props.map;
  drawn = blocksDone;
  const fitted = values.map((value) => Number(!Number.isNaN(value)));
  const shown = values.map((value, place) => (fitted[place] ? value : (plain?.[place] ?? 0)));
  const paint = signedPaint(STRONGEST);
  if (mask.surface) {
    colourOf.value = (place) => (fitted[place] ? paint(shown[place]) : dimmed(paint(shown[place])));
    return;
  }
  layers.value = [
    backdropLayer(mask, isMni ? app.template : null),
    { volume: unmask(mask, shown), paint },
    { volume: unmask(mask, fitted), opacity: VEIL, paint: (value) => (value ? null : BLACK) },
  ];
}

function dimmed(colour: Colour | null): Colour {
  return colour ? triple((channel) => (1 - VEIL) * colour[channel]) : WAITING;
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
      <SurfaceView v-if="map?.mask.surface" :mask="map.mask" :colour-of="colourOf" />
      <SliceView v-for="plane in planes" :key="plane.position" :layers="layers" :plane="plane" />
      <p v-if="!map" class="ma-auto">The map fills in here, block by block.</p>
    </div>
    <figcaption class="hint">
      The dim map is the plain correlation, or its difference between groups. Parts light up as the model is fitted to
      them. Orange is positive and blue is negative; nothing here is confirmed yet.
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
