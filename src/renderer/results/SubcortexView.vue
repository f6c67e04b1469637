<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { Mask, Triple } from '../../contract/study/space';
import type { Colour } from '../../core/publish/pictures/colours';
import { chooseSlices } from '../../core/publish/pictures/slice-choice';
import type { Layer } from '../../core/publish/pictures/slices';
import { colourLayer, structureLayer } from '../../core/publish/pictures/subcortex-picture';
import { domainOf } from '../../core/space/domain';
import type { Subcortex } from '../../core/space/surface/subcortex';
import { placesInMask } from '../../core/space/values';
import { AXES, spacingOf, triple, voxelCount, voxelFinder } from '../../core/space/volume/grid';
import SliceView from '../parts/SliceView.vue';

const GREEN: Colour = [51, 255, 102];
const ARM_VOXELS = [-7, -6, -5, -4, -3, 3, 4, 5, 6, 7];

const props = defineProps<{
  mask: Mask;
  subcortex: Subcortex;
  colourOf: (place: number) => Colour | null;
  opacity: number;
}>();
const cursor = defineModel<Triple>('cursor', { required: true });

/** Gives the centre of the analysed voxel at a point, if there is one. */
const centreAt = computed(() => {
  const { mask, places } = props.subcortex;
  const [find, own, { pointOf }] = [voxelFinder(mask.grid), placesInMask(mask), domainOf(props.mask)];
  return (point: Triple): Triple | undefined => {
    const place = places[own[find(point)]] ?? -1;
    return place < 0 ? undefined : pointOf(place);
  };
});

/** A vertex may lie within a voxel, but hardly at its very centre. */
const mark = computed(() => (centreAt.value(cursor.value)?.join() === cursor.value.join() ? cursor.value : undefined));

/** The slices stay where they were while the cursor is on the cortex. */
const crossing = shallowRef<Triple>([0, 0, 0]);
watch(
  () => props.subcortex,
  ({ mask }) => (crossing.value = mark.value ?? triple((axis) => chooseSlices(mask, [], axis, 1)[0])),
  { immediate: true },
);
watch(mark, (point) => point && (crossing.value = point));

const backdrop = computed(() => structureLayer(props.subcortex));
const colours = computed(() => colourLayer(props.subcortex, props.colourOf));
const layers = computed(() => [
  backdrop.value,
  { ...colours.value, opacity: props.opacity },
  ...(mark.value ? [crosshair(mark.value)] : []),
]);

/** Arms along each axis, which leave the voxel itself and its neighbours free. */
function crosshair(point: Triple): Layer {
  const { grid } = props.subcortex.mask;
  const [find, spacing, values] = [voxelFinder(grid), spacingOf(grid), new Uint8Array(voxelCount(grid))];
  for (const arm of AXES)
    for (const steps of ARM_VOXELS) {
      const voxel = find(triple((axis) => point[axis] + (axis === arm ? steps * spacing[arm] : 0)));
      if (voxel >= 0) values[voxel] = 1;
    }
  return { volume: { grid, values }, paint: (value) => (value ? GREEN : null) };
}

function pick(point: Triple): void {
  cursor.value = centreAt.value(point) ?? cursor.value;
}
</script>

<template>
  <div class="subcortex" role="group" aria-label="Subcortex">
    <SliceView
      v-for="axis in AXES"
      :key="axis"
      :layers="layers"
      :plane="{ axis, position: crossing[axis] }"
      @pick="pick"
    />
  </div>
</template>

<style scoped>
.subcortex {
  display: flex;
  flex: 0 0 40%;
  min-height: 0;
  cursor: crosshair;
}
</style>
