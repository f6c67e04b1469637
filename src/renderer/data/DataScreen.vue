<script setup lang="ts">
import { mdiArrowRight, mdiRefresh, mdiTable } from '@mdi/js';
import { computed, ref, shallowRef } from 'vue';
import { useApp } from '../stores/app';
import { usePairing } from '../stores/pairing';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import UndoButtons from '../parts/UndoButtons.vue';
import ChecksCard from './ChecksCard.vue';
import CovariateImageCard from './CovariateImageCard.vue';
import CovariatesCard from './CovariatesCard.vue';
import ModalityCard from './ModalityCard.vue';
import PairingTable from './PairingTable.vue';

const app = useApp();
const project = useProject();
const study = useStudy();
const pairing = usePairing();
/** The list of pairs then has the column to itself. */
const expanded = ref(false);

const previewed = shallowRef<number | null>(null);
const previewedRow = computed(
  () =>
    project.data.rows.at(previewed.value ?? project.data.rows.findIndex(({ images }) => images.every(Boolean))) ?? null,
);
</script>

<template>
  <div class="screen layout">
    <div class="line">
      <h1 class="flex-grow-1">Two images per subject</h1>
      <UndoButtons />
      <v-btn
        v-if="project.data.modalities.some(({ images }) => images.length > 0)"
        :prepend-icon="mdiRefresh"
        variant="text"
        color="primary"
        title="Look for the images again in the same places. All your choices are kept."
        @click="pairing.rescan"
        >Rescan</v-btn
      >
      <v-btn :prepend-icon="mdiTable" variant="text" color="primary" @click="pairing.pickSubjectsTable"
        >Load a subjects table…</v-btn
      >
    </div>
    <v-btn
      class="next"
      :append-icon="mdiArrowRight"
      :color="study.canContinue ? 'primary' : undefined"
      :variant="study.canContinue ? 'flat' : 'tonal'"
      :disabled="!study.canContinue"
      @click="app.screen = 'analysis'"
    >
      Continue
    </v-btn>
    <div class="stack scroll">
      <div v-show="!expanded" class="modalities"><ModalityCard :index="0" /><ModalityCard :index="1" /></div>
      <PairingTable
        v-model:expanded="expanded"
        :class="project.data.doubt ? 'flex-shrink-0' : ['pairing', { long: project.data.rows.length > 4 }]"
        :previewed="previewedRow"
        @preview="previewed = $event"
      />
      <CovariatesCard v-show="!expanded" />
      <CovariateImageCard v-show="!expanded" />
    </div>
    <ChecksCard :previewed="previewedRow" @preview="previewed = $event" />
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr);
  gap: 0.75rem;
  padding-top: 0.75rem;
}
.next {
  justify-self: end;
}
.modalities {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 0.75rem;
}
.pairing {
  flex: 1 0 13rem;
}
.long {
  flex-basis: 19rem;
}
</style>
