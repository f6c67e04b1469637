<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { describeP, fixed } from '../../contract/common/wording';
import { inMniSpace } from '../../contract/run/run';
import type { ResultsView } from '../../contract/window/views';
import { questionOf, wordsOf } from '../../core/analysis/resolve';
import { regionTitle } from '../../core/findings/region-titles';
import { regionName } from '../../core/space/atlas/atlas';
import { subcortexOf } from '../../core/space/surface/subcortex';
import SurfaceView from '../parts/SurfaceView.vue';
import { useApp } from '../stores/app';
import { useResults } from '../stores/results';
import { useRuns } from '../stores/runs';
import BrainViewer from './BrainViewer.vue';
import ColourBar from './ColourBar.vue';
import ColourRangeFields from './ColourRange.vue';
import { mapTitles, overlayOf, shade, type ColourRange, type MapName } from './overlays';
import SubcortexView from './SubcortexView.vue';

const props = defineProps<{ view: ResultsView }>();
const app = useApp();
const results = useResults();
const runs = useRuns();

const opacityPercent = ref(100);
const question = computed(() => questionOf(props.view.record.design));
const titles = computed(() => mapTitles(question.value, props.view.maps));
watch(titles, (now) => results.map in now || (results.map = 'sample'), { immediate: true });
const usual = computed(() => overlayOf(results.map, props.view.maps, results.clusters, question.value));
const range = shallowRef<ColourRange | null>(null);
const overlay = computed(() => ({ ...usual.value, ...range.value }));
watch(
  () => usual.value.unit,
  () => (range.value = null),
);
const isDrawn = computed(() => usual.value.values.some((value) => Math.abs(value) > usual.value.hidden));
const colourOf = computed(() => {
  const { shades, palette } = shade(overlay.value);
  return (place: number) => (shades[place] ? palette[shades[place]] : null);
});
const subcortex = computed(() => subcortexOf(props.view.mask));
const mapChoices = computed(() =>
  Object.entries(titles.value).flatMap(([value, title]) =>
    (value === 'confirmed' || value === 'p') && props.view.record.settings.permutations === 0 ? [] : [{ value, title }],
  ),
);
const readout = computed(() => {
  const { maps, record } = props.view;
  const { cursor, cursorPlace: place, labelling } = results;
  const at = (map: Float32Array): string => (place < 0 ? '–' : fixed(map[place], 2));
  const region =
    place < 0
      ? 'not analysed'
      : labelling
        ? regionTitle(regionName(labelling.regionNames, labelling.labels[place]))
        : 'no atlas';
  const { sampleTitle, columnTitles } = question.value.words;
  const ofShownMap: Partial<Record<MapName, string[][]>> = {
    p: [['p (FWE)', place < 0 ? '–' : describeP(10 ** -Math.abs(maps.signed_log_p[place]))]],
    subjects: [['Subjects', String(maps.subject_count?.[place] ?? '–')]],
    correlation: [[columnTitles.model, at(maps.correlation_mean)]],
    sd: [['SD', at(maps.correlation_sd)]],
    pip: [
      ['PIP +', at(maps.pip_positive)],
      ['PIP −', at(maps.pip_negative)],
    ],
  };
  return [
    [inMniSpace(record) ? 'MNI (mm)' : 'Position (mm)', wordsOf(record).describePoint(cursor)],
    ['Region', region],
    [sampleTitle, at(maps.sample_correlation)],
    ...(ofShownMap[results.map] ?? []),
  ];
});
</script>

<template>
  <v-card tag="section" class="d-flex flex-column" aria-label="Viewer">
    <div class="line px-3 pt-3 pb-2">
      <v-select v-model="results.map" class="map" label="Map" :items="mapChoices" />
      <v-select v-model="runs.shown" class="run" label="Run" :items="runs.choices" />
    </div>
    <div class="stage">
      <SurfaceView
        v-if="view.mask.surface"
        v-model:cursor="results.cursor"
        :mask="view.mask"
        :colour-of="colourOf"
        :opacity="opacityPercent / 100"
      />
      <BrainViewer
        v-else-if="app.template"
        v-model:cursor="results.cursor"
        class="flex-1-1"
        :mask="view.mask"
        :template="inMniSpace(view.record) ? app.template : null"
        :mean-image="view.maps.mean_image"
        :overlay="overlay"
        :opacity="opacityPercent / 100"
      />
      <SubcortexView
        v-if="subcortex"
        v-model:cursor="results.cursor"
        :mask="view.mask"
        :subcortex="subcortex"
        :colour-of="colourOf"
        :opacity="opacityPercent / 100"
      />
      <div class="px-3 pb-1 controls">
        <div v-if="isDrawn" class="line align-end justify-center ga-4">
          <ColourBar :overlay="overlay" />
          <ColourRangeFields v-model="range" class="flex-0-0 mb-2" :usual="usual" />
          <label class="opacity">
            <input v-model.number="opacityPercent" type="range" min="0" max="100" step="5" aria-label="Opacity" />
            Opacity {{ opacityPercent }}%
          </label>
        </div>
        <p v-else class="text-center">This map is empty. Choose another above to see the estimate everywhere.</p>
        <p v-if="overlay.caveat" class="text-center">{{ overlay.caveat }}</p>
      </div>
    </div>
    <dl class="readout" aria-label="Under the cursor">
      <div v-for="[name, value] in readout" :key="name">
        <dt class="hint text-no-wrap">{{ name }}</dt>
        <dd class="clip" :title="value">{{ value }}</dd>
      </div>
    </dl>
  </v-card>
</template>

<style scoped>
.map {
  flex: 0 0 17rem;
}
.run {
  min-width: 0;
}
.controls {
  font-size: 0.82rem;
  color: #fff;
}
.opacity {
  display: grid;
  flex: none;
  width: 5.6rem;
  white-space: nowrap;
}
.opacity input {
  width: 100%;
  height: 1.05rem;
  margin: 0;
  color-scheme: dark;
  accent-color: #8ab8ff;
}
.stage {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
  background: #000;
}
.readout {
  display: grid;
  grid-auto-flow: column;
  grid-template-columns: minmax(7rem, auto) minmax(0, 1fr);
  gap: 1rem;
  padding: 0.35rem 1rem;
  font-variant-numeric: tabular-nums;
}
.readout > :nth-child(n + 3) {
  min-width: 2.7rem;
  text-align: right;
}
dd {
  font-weight: 600;
}
</style>
