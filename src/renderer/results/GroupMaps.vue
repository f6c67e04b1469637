<script setup lang="ts">
import { computed, ref } from 'vue';
import { fixed } from '../../contract/common/wording';
import { inMniSpace } from '../../contract/run/run';
import type { VolumeMask } from '../../contract/study/space';
import type { ResultsView } from '../../contract/window/views';
import { questionOf } from '../../core/analysis/resolve';
import { painter } from '../../core/publish/figures/scales';
import { DIVERGING } from '../../core/publish/pictures/colours';
import { groupPanels } from '../../core/publish/pictures/group-panels';
import { backdropLayer, viewAxis } from '../../core/publish/pictures/slices';
import { unmask } from '../../core/space/values';
import SliceView from '../parts/SliceView.vue';
import { useApp } from '../stores/app';
import { useResults } from '../stores/results';

const PLANES = ['Sagittal', 'Coronal', 'Axial'];

const props = defineProps<{ view: ResultsView; mask: VolumeMask }>();
const app = useApp();
const results = useResults();

const axis = ref(viewAxis(props.mask.grid));
const shown = computed(() => groupPanels(props.view.maps, questionOf(props.view.record.design)));
const highest = computed(() => shown.value?.range.highest ?? 1);
const panels = computed(() => {
  const [{ mask }, { record }] = [props, props.view];
  const backdrop = backdropLayer(mask, inMniSpace(record) ? app.template : null, props.view.maps.mean_image);
  const paint = painter({ unit: '', lowest: 0, highest: highest.value, ...DIVERGING });
  return shown.value?.panels.map((panel) => ({
    ...panel,
    layers: [backdrop, { volume: unmask(mask, panel.values), paint }],
  }));
});
const stops = [...[...DIVERGING.negative].reverse(), ...DIVERGING.positive].map(
  (colour, at) => `rgb(${colour.join(' ')}) ${25 * (at < DIVERGING.negative.length ? at : at - 1)}%`,
);
</script>

<template>
  <div class="stack ga-2 h-100">
    <div class="panels">
      <figure v-for="{ label, layers, values } in panels" :key="label">
        <figcaption class="d-flex flex-column text-center">
          <span class="hint path mb-auto">{{ label }}</span>
          <b v-if="results.cursorPlace >= 0" title="Under the cursor">{{ fixed(values[results.cursorPlace], 2) }}</b>
        </figcaption>
        <SliceView :layers="layers" :plane="{ axis, position: results.cursor[axis] }" />
      </figure>
    </div>
    <div class="line flex-wrap justify-space-between">
      <span class="line hint">
        Sample r {{ fixed(-highest, 2) }}
        <i class="ramp" :style="{ background: `linear-gradient(to right, ${stops.join()})` }" />
        {{ fixed(highest, 2) }}
      </span>
      <div v-if="!mask.grid.shape.includes(1)" class="line ga-3" role="radiogroup" aria-label="Plane">
        <label v-for="(name, index) in PLANES" :key="name" class="tick">
          <input v-model="axis" type="radio" name="group-plane" :value="index" />{{ name }}
        </label>
      </div>
    </div>
  </div>
</template>

<style scoped>
.panels {
  display: grid;
  flex: 1;
  grid: auto minmax(7rem, 1fr) / auto-flow minmax(0, 1fr);
  gap: 0 2px;
  min-height: 0;
}
/* So that a caption that wraps does not shrink its own picture alone. */
figure {
  display: grid;
  grid-row: span 2;
  grid-template: subgrid / minmax(0, 1fr);
}
figure > :last-child {
  min-height: 0;
}
.ramp {
  width: 7rem;
  height: 0.7rem;
}
</style>
