<script setup lang="ts">
import { computed } from 'vue';
import { BACKGROUNDS, COLOUR_MAP_NAMES } from '../../contract/tools/export';
import { capitalised } from '../../contract/common/wording';
import { COLOUR_MAPS } from '../../core/publish/pictures/colour-maps';
import { useExport } from '../stores/export';

const COLOUR_CHOICES = COLOUR_MAP_NAMES.map((value) => ({ value, title: COLOUR_MAPS[value].label }));
const BACKGROUND_CHOICES = BACKGROUNDS.map((value) => ({ value, title: capitalised(value) }));

const exporting = useExport();
const clusters = computed(() => [
  { value: null, title: 'The main finding' },
  ...exporting.offers.plottable.map(({ id, title }) => ({ value: id, title })),
]);
</script>

<template>
  <div class="panels" role="group" aria-label="Panels of Figure 1">
    <label v-for="{ name, title } in exporting.offers.panels" :key="name" class="tick"
      ><input
        type="checkbox"
        :checked="exporting.panels.includes(name)"
        :disabled="exporting.panels.join() === name"
        @change="exporting.showPanel(name, !exporting.panels.includes(name))"
      />{{ title }}</label
    >
  </div>
  <v-select
    v-if="exporting.panels.includes('plot') && clusters.length > 2"
    v-model="exporting.form.plotted"
    label="Plotted cluster"
    :items="clusters"
  />
  <v-select v-model="exporting.form.colours" label="Colour map" :items="COLOUR_CHOICES" />
  <div class="line">
    <v-text-field
      v-model="exporting.form.range"
      class="flex-1-1-0"
      label="Colour range"
      placeholder="automatic, or 0.2, 0.8"
      persistent-placeholder
    />
    <v-select v-model="exporting.form.background" class="background" label="Background" :items="BACKGROUND_CHOICES" />
  </div>
</template>

<style scoped>
.panels {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.25rem;
}
.background {
  flex: 0 0 8.5rem;
}
</style>
