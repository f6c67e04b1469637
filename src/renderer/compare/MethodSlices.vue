<script setup lang="ts">
import { computed, ref } from 'vue';
import type { MethodMaps } from '../../contract/follow-ups/comparison';
import type { Triple } from '../../contract/study/space';
import { legendLayer, type Legend } from '../../core/publish/figures/legends';
import { backdropLayer, viewAxis } from '../../core/publish/pictures/slices';
import { boundsOf } from '../../core/space/neighbours';
import { spacingOf, transform } from '../../core/space/volume/grid';
import SliceView from '../parts/SliceView.vue';
import { useApp } from '../stores/app';
import MethodLegend from './MethodLegend.vue';

const PLANES = ['Sagittal', 'Coronal', 'Axial'];

const props = defineProps<{ maps: MethodMaps; legend: Legend }>();
/** The point, in mm, that the slices pass through. */
const point = defineModel<Triple>({ required: true });
const app = useApp();

const grid = computed(() => props.maps.mask.grid);
const flat = computed(() => grid.value.shape.includes(1));
const chosenAxis = ref(2);
const axis = computed(() => (flat.value ? viewAxis(grid.value) : chosenAxis.value));
const corners = computed(() => Object.values(boundsOf(props.maps.mask)).map((at) => transform(grid.value.affine, at)));
const panels = computed(() => {
  const { mask, isMni } = props.maps;
  const backdrop = backdropLayer(mask, isMni ? app.template : null);
  return props.maps.panels.map(({ label, values }) => ({
    label,
    layers: [backdrop, legendLayer(mask, values, props.legend)],
  }));
});
const columns = computed(() => Math.ceil(panels.value.length / Math.ceil(panels.value.length / 7)));

function move({ target }: Event): void {
  const moved: Triple = [...point.value];
  moved[axis.value] = Number((target as HTMLInputElement).value);
  point.value = moved;
}
</script>

<template>
  <div class="stack">
    <div class="line flex-wrap ga-4">
      <MethodLegend :legend="legend" />
      <div v-if="!flat" class="line ga-4 flex-1-1 justify-end">
        <div class="line ga-3" role="radiogroup" aria-label="Plane">
          <label v-for="(name, index) in PLANES" :key="name" class="tick">
            <input v-model="chosenAxis" type="radio" name="plane" :value="index" />{{ name }}
          </label>
        </div>
        <input
          type="range"
          aria-label="Slice position"
          :min="corners[0][axis]"
          :max="corners[1][axis]"
          :step="spacingOf(grid)[axis]"
          :value="point[axis]"
          @input="move"
        />
      </div>
    </div>
    <div
      class="panels"
      :class="{ unmarked: flat && grid.spaceCode === 0 }"
      :style="{ gridTemplateColumns: `repeat(${columns}, minmax(0, 18rem))` }"
    >
      <figure v-for="{ label, layers } in panels" :key="label">
        <figcaption>{{ label }}</figcaption>
        <SliceView :layers="layers" :plane="{ axis, position: point[axis] }" />
      </figure>
    </div>
  </div>
</template>

<style scoped>
input[type='range'] {
  width: 16rem;
}
.panels {
  display: grid;
  justify-content: center;
  gap: 0.5rem;
  padding: 0.5rem;
  border-radius: 6px;
  background: #000;
  color: #fff;
}
figcaption {
  padding-bottom: 0.2rem;
  font-size: 0.85rem;
  font-weight: 600;
  text-align: center;
}
figure :deep(canvas) {
  flex: none;
}
.unmarked :deep(.marks) {
  display: none;
}
</style>
