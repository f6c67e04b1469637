<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, watch, watchEffect } from 'vue';
import type { SurfaceMask, Triple } from '../../contract/study/space';
import { clamp, sum } from '../../core/numeric/arrays';
import type { Colour } from '../../core/publish/pictures/colours';
import {
  axesOf,
  paintProjection,
  panelExtent,
  project,
  reliefOf,
  standardPanels,
} from '../../core/publish/pictures/surface-picture';
import { sheetPlaces, sheetsOf, sitePoint } from '../../core/space/surface/surface';

const LABEL_PIXELS = 18;
const DEGREES = { perPixel: 0.5, perKey: 15 };
/** A vertex that faces the eye less than this is turned towards it. */
const IN_SIGHT = 0.3;
const KEYS: Partial<Record<string, number[]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const props = withDefaults(
  defineProps<{ mask: SurfaceMask; colourOf: (place: number) => Colour | null; opacity?: number }>(),
  { opacity: 1 },
);
const cursor = defineModel<Triple>('cursor');

const canvas = ref<HTMLCanvasElement>();
const size = shallowRef([0, 0]);
const turned = shallowRef({ turn: 0, tilt: 0 });
const panels = computed(() => standardPanels(sheetsOf(props.mask.surface)));
const isTurned = computed(() => turned.value.turn !== 0 || turned.value.tilt !== 0);

/** In as many columns as make the meshes largest. */
const cells = computed(() => {
  const [[width, height], [across, down]] = [size.value, panelExtent(panels.value)];
  const layouts = [2, panels.value.length].map((columns) => {
    const [wide, high] = [width / columns, (height * columns) / panels.value.length].map(Math.floor);
    return { columns, wide, high, scale: Math.min(wide / across, (high - LABEL_PIXELS) / down) };
  });
  const { columns, wide, high, scale } = layouts.reduce((best, other) => (other.scale > best.scale ? other : best));
  if (!(scale > 0)) return [];
  const tall = Math.min(high - LABEL_PIXELS, Math.ceil(across * scale));
  return panels.value.map(({ sheet, title, view: own }, at) => {
    const view = { turn: own.turn + turned.value.turn, tilt: own.tilt + turned.value.tilt };
    const [x, y] = [(at % columns) * wide, Math.floor(at / columns) * high + ((high + LABEL_PIXELS - tall) >> 1)];
    return { sheet, title, own, view, x, y, scale, seen: project(reliefOf(sheet), view, wide, tall, scale) };
  });
});

/** Where the cursor's vertex lies in each cell of its mesh. */
const marks = computed(() =>
  cells.value.flatMap(({ sheet, view, own, x, y, scale, seen }) => {
    const point = cursor.value;
    const { points, normals } = reliefOf(sheet);
    const vertex = points[0].findIndex((_, at) =>
      Boolean(point?.every((value, axis) => value === sheet.coordinates[3 * at + axis])),
    );
    if (vertex < 0) return [];
    const along = (of: Float32Array[]): number[] =>
      axesOf(view).map((direction) => sum(direction.map((step, axis) => step * of[axis][vertex])));
    const [column, row] = [seen.width / 2 + scale * along(points)[0], seen.height / 2 - scale * along(points)[1]];
    const front = seen.vertices[Math.round(row) * seen.width + Math.round(column)] ?? -1;
    const gap = Math.hypot(...points.map((values) => values[vertex] - values[front]));
    const facing = gap < 3 / scale + 2 * props.mask.surface.edge ? along(normals)[2] : 0;
    return [{ x: x + column, y: y + row, facing, own, normal: normals.map((values) => values[vertex]) }];
  }),
);

watchEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context) return;
  [context.canvas.width, context.canvas.height] = size.value;
  for (const { sheet, title, x, y, seen } of cells.value) {
    const { pixels, width } = paintProjection(seen, sheetPlaces(props.mask, sheet), props.colourOf, props.opacity);
    context.putImageData(new ImageData(pixels, width), x, y);
    Object.assign(context, { fillStyle: '#ddd', font: '12px sans-serif', textAlign: 'center' });
    // Once it is turned, only the side is still true.
    const [side, aspect = ''] = title.split(', ');
    if (!isTurned.value || aspect) context.fillText(isTurned.value ? side : title, x + width / 2, y - 4);
  }
  for (const { x, y } of marks.value.filter(({ facing }) => facing > 0)) {
    for (const [strokeStyle, lineWidth] of [
      ['#000', 4],
      ['#3f6', 2],
    ]) {
      Object.assign(context, { strokeStyle, lineWidth });
      context.beginPath();
      context.arc(x, y, 6, 0, 2 * Math.PI);
      context.stroke();
    }
  }
});

let picked: Triple | undefined;
watch([cursor, () => cells.value.length], () => {
  if (cursor.value === picked || marks.value.length === 0 || marks.value.some(({ facing }) => facing > IN_SIGHT))
    return;
  const [x, y, z] = marks.value[0].normal;
  const [turn, tilt] = [Math.atan2(y, x), Math.asin(clamp(z, -1, 1))].map((angle) => (180 * angle) / Math.PI);
  const away = (from: number): number => ((turn - from + 540) % 360) - 180;
  const [{ own }] = [...marks.value].sort(
    (one, other) => Math.abs(away(one.own.turn)) - Math.abs(away(other.own.turn)),
  );
  turned.value = { turn: away(own.turn), tilt: tilt - own.tilt };
});

function turnBy([right, down]: number[], degrees: number): void {
  const { turn, tilt } = turned.value;
  turned.value = { turn: turn - degrees * right, tilt: clamp(tilt + degrees * down, -90, 90) };
}

let dragged = 0;

function press({ pointerId }: PointerEvent): void {
  dragged = 0;
  canvas.value?.setPointerCapture(pointerId);
}

function drag({ buttons, movementX, movementY }: PointerEvent): void {
  if (buttons !== 1) return;
  dragged += Math.hypot(movementX, movementY);
  if (dragged > 3) turnBy([movementX, movementY], DEGREES.perPixel);
}

function pick({ offsetX, offsetY }: MouseEvent): void {
  for (const { sheet, x, y, seen } of dragged > 3 ? [] : cells.value) {
    const [column, row] = [Math.round(offsetX - x), Math.round(offsetY - y)];
    const vertex = column >= 0 && column < seen.width ? (seen.vertices[row * seen.width + column] ?? -1) : -1;
    if (vertex >= 0) cursor.value = picked = sitePoint(sheet, vertex);
  }
}

function onKey(event: KeyboardEvent): void {
  const step = KEYS[event.key];
  if (!step) return;
  event.preventDefault();
  turnBy(step, DEGREES.perKey);
}

const observer = new ResizeObserver(([{ contentRect }]) => {
  size.value = [contentRect.width, contentRect.height].map(Math.floor);
});
onMounted(() => canvas.value && observer.observe(canvas.value));
onUnmounted(() => observer.disconnect());
</script>

<template>
  <div class="surface">
    <canvas
      ref="canvas"
      role="img"
      tabindex="0"
      aria-label="Surface view. Drag or use the arrow keys to turn it."
      @pointerdown="press"
      @pointermove="drag"
      @click="pick"
      @keydown="onKey"
    />
    <v-btn v-if="isTurned" class="back" size="small" variant="flat" @click="turned = { turn: 0, tilt: 0 }"
      >Turn back</v-btn
    >
  </div>
</template>

<style scoped>
.surface {
  position: relative;
  flex: 1;
  min-height: 0;
  background: #000;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: grab;
  outline-offset: -2px;
}
.back {
  position: absolute;
  right: 0.4rem;
  bottom: 0.4rem;
}
</style>
