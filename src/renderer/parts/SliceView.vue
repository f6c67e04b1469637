<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { fixed } from '../../contract/common/wording';
import type { Triple } from '../../contract/study/space';
import { renderSlice, sideMarks, worldBounds, type Layer, type Plane } from '../../core/publish/pictures/slices';
import { AXES, triple } from '../../core/space/volume/grid';

const props = defineProps<{ layers: Layer[]; plane: Plane }>();
const emit = defineEmits<{ pick: [point: Triple] }>();
const canvas = ref<HTMLCanvasElement>();
const marks = computed(() => sideMarks(props.layers[0].volume.grid, props.plane.axis));
const position = computed(() => `${'xyz'[props.plane.axis]} = ${fixed(props.plane.position, 0)}`);

watchEffect(() => {
  if (!canvas.value) return;
  const { width, height, pixels } = renderSlice(props.layers, props.plane);
  Object.assign(canvas.value, { width, height });
  canvas.value.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
});

/** The picture is centred in the canvas, and as large as fits. */
function pick({ offsetX, offsetY }: MouseEvent): void {
  if (!canvas.value) return;
  const { clientWidth, clientHeight, width, height } = canvas.value;
  const zoom = Math.min(clientWidth / width, clientHeight / height);
  const shares = [(offsetX - clientWidth / 2) / (zoom * width), (clientHeight / 2 - offsetY) / (zoom * height)];
  const { lower, upper } = worldBounds(props.layers[0].volume.grid);
  const point = triple(() => props.plane.position);
  AXES.filter((axis) => axis !== props.plane.axis).forEach((axis, side) => {
    point[axis] = lower[axis] + (0.5 + shares[side]) * (upper[axis] - lower[axis]);
  });
  emit('pick', point);
}
</script>

<template>
  <div class="slice">
    <div class="marks">
      <b>{{ marks[0] }}</b>{{ position }}<b>{{ marks[1] }}</b>
    </div>
    <canvas ref="canvas" role="img" :aria-label="`Slice at ${position} mm`" @click="pick" />
  </div>
</template>

<style scoped>
.slice {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  background: #000;
  color: #fff;
}
.marks {
  display: flex;
  justify-content: space-between;
  padding: 0.25rem 0.7rem 0;
  font-size: 0.8rem;
}
canvas {
  flex: 1;
  width: 100%;
  min-height: 0;
  object-fit: contain;
  image-rendering: pixelated;
}
</style>
