<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PairingRow } from '../../contract/project/project';
import type { Image } from '../../contract/study/space';
import { quantile, sequence } from '../../core/numeric/arrays';
import { colourAt, RAMPS, type Colour } from '../../core/publish/pictures/colours';
import { templateLayer, viewAxis, worldBounds, type Layer } from '../../core/publish/pictures/slices';
import { spaceOf } from '../../core/space/space';
import { wholeMap } from '../../core/space/values';
import { AXES } from '../../core/space/volume/grid';
import { ask } from '../bridge';
import ProblemNote from '../parts/ProblemNote.vue';
import SliceView from '../parts/SliceView.vue';
import SurfaceView from '../parts/SurfaceView.vue';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import { useLatest } from '../use-latest';

const MASK = 2;

const props = defineProps<{ row: PairingRow }>();
const app = useApp();
const project = useProject();
const study = useStudy();
/** A modality's index, or MASK. */
const shown = ref(0);
const depth = ref(0.45);
const opacity = ref(0.6);

const flipAnalyze = computed(() => project.data.flipAnalyze);
const { value: image, problem } = useLatest(
  () => {
    const wanted = shown.value === MASK ? null : (props.row.images[shown.value] ?? props.row.images[1 - shown.value]);
    return wanted && { ...wanted, flipAnalyze: flipAnalyze.value, surfaces: project.data.surfaces?.slice() };
  },
  (wanted) => ask('previewImage', wanted),
);

const countRange = computed(() => {
  const { partialCoverage, subjectCount = 0 } = study.check?.summary ?? {};
  return partialCoverage && { fewest: partialCoverage.fewestSubjects, all: subjectCount };
});
const ramp = `linear-gradient(to right, ${RAMPS.neutral.map((colour) => `rgb(${colour.join()})`).join()})`;

const top = computed((): { image: Image; paint: Layer['paint'] } | null => {
  if (shown.value === MASK) {
    const mask = study.check?.mask;
    if (!mask) return null;
    const values = wholeMap(mask, study.check?.subjectCounts ?? new Uint8Array(mask.voxels.length).fill(1));
    const range = countRange.value;
    const colourOf = (count: number): Colour =>
      range ? colourAt(RAMPS.neutral, (count - range.fewest) / (range.all - range.fewest)) : RAMPS.neutral[1];
    return { image: { ...spaceOf(mask), values }, paint: (value) => (value ? colourOf(value) : null) };
  }
  if (!image.value) return null;
  const step = Math.ceil(image.value.values.length / 50_000) | 1;
  const sample = image.value.values.filter(
    (value, voxel) => voxel % step === 0 && value !== 0 && Number.isFinite(value),
  );
  const [low, high] = [0.02, 0.98].map((share) => (sample.length > 0 ? quantile(sample, share) : 0));
  return {
    image: image.value,
    paint: (value) =>
      value && Number.isFinite(value) ? colourAt(RAMPS.neutral, (value - low) / (high - low || 1)) : null,
  };
});
const template = computed(() => (study.check?.coverage ? app.template : null));
const layers = computed((): Layer[] => {
  if (!top.value?.image.grid) return [];
  const layer = { volume: top.value.image, paint: top.value.paint };
  return template.value ? [templateLayer(template.value), { ...layer, opacity: opacity.value }] : [layer];
});
const onSurface = computed(() => {
  if (!top.value?.image.surface) return null;
  const [{ surface, values }, { paint }] = [top.value.image, top.value];
  return { mask: { surface, voxels: sequence(values.length) }, colourOf: (site: number) => paint(values[site]) };
});
const planes = computed(() => {
  const grid = top.value?.image.grid;
  if (!grid) return [];
  const { lower, upper } = worldBounds(grid);
  const axes = grid.shape.includes(1) ? [viewAxis(grid)] : [...AXES];
  return axes.map((axis) => ({
    axis,
    position: lower[axis] + (axes.length > 1 ? depth.value : 0.5) * (upper[axis] - lower[axis]),
  }));
});
</script>

<template>
  <div class="stack ga-2">
    <div class="line ga-3" role="radiogroup" aria-label="Preview">
      <h3 class="clip mr-auto">{{ row.id }}</h3>
      <label v-for="(name, index) in [...study.order.design.modalityNames, 'Mask']" :key="index" class="tick choice">
        <input
          v-model="shown"
          type="radio"
          name="preview"
          :value="index"
          :disabled="index === MASK ? !study.check : !project.data.modalities[index].images.length"
        />
        <span class="clip">{{ name }}</span>
      </label>
    </div>
    <ProblemNote v-if="problem && problem.cause !== study.error?.cause" :problem="problem" />
    <div v-if="!problem" class="slices rounded">
      <SurfaceView v-if="onSurface" v-bind="onSurface" />
      <SliceView v-for="plane in planes" :key="plane.axis" :layers="layers" :plane="plane" />
    </div>
    <p v-if="shown === MASK && countRange" class="line hint">
      Subjects with data: {{ countRange.fewest }}<i class="flex-1-1 ramp" :style="{ background: ramp }" />{{
        countRange.all
      }}
    </p>
    <div v-if="planes.length > 1 || template" class="line ga-4 hint">
      <label v-if="planes.length > 1" class="line flex-1-1"
        >Slice <input v-model.number="depth" class="flex-1-1" type="range" min="0.02" max="0.98" step="0.01"
      /></label>
      <label v-if="template" class="line flex-1-1 text-no-wrap"
        >Opacity <input v-model.number="opacity" class="flex-1-1" type="range" min="0" max="1" step="0.05"
      /></label>
    </div>
  </div>
</template>

<style scoped>
.slices {
  display: flex;
  gap: 0.4rem;
  aspect-ratio: 2.6;
  overflow: hidden;
  background: #000;
}
.ramp {
  height: 0.6rem;
  border-radius: 2px;
}
.choice {
  min-width: 0;
  font-size: 0.9rem;
}
</style>
