<script setup lang="ts">
import { mdiArrowRight, mdiTable } from '@mdi/js';
import { computed, shallowRef } from 'vue';
import { suggestedNames } from '../../core/cohort/pairing/modality-names';
import { ask } from '../bridge';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import ChecksCard from './ChecksCard.vue';
import CovariateImageCard from './CovariateImageCard.vue';
import CovariatesCard from './CovariatesCard.vue';
import ModalityCard from './ModalityCard.vue';
import PairingTable from './PairingTable.vue';

const app = useApp();
const project = useProject();
const study = useStudy();

const previewed = shallowRef<number | null>(null);
const previewedRow = computed(
  () =>
    project.data.rows.at(previewed.value ?? project.data.rows.findIndex(({ images }) => images.every(Boolean))) ?? null,
);

function loadTable(): Promise<void> {
  return app.attempt(async () => {
    const setup = await ask('pickSubjectsTable', null);
    if (!setup) return;
    const suggested = suggestedNames(project.data.modalities);
    project.data.modalities.forEach(({ name }, index) => {
      if (name !== suggested[index]) setup.modalities[index].name = name;
    });
    project.editData({
      ...setup,
      doubt: undefined,
      family: undefined,
      compareGroups: undefined,
      mask: project.data.mask,
    });
    study.checkAgain();
  });
}
</script>

<template>
  <div class="screen layout">
    <div class="line">
      <h1 class="flex-grow-1">Two images per subject</h1>
      <v-btn :prepend-icon="mdiTable" variant="text" color="primary" @click="loadTable">Load a subjects table…</v-btn>
    </div>
    <v-btn
      class="next"
      :append-icon="mdiArrowRight"
      :color="study.canRun ? 'primary' : undefined"
      :variant="study.canRun ? 'flat' : 'tonal'"
      :disabled="!study.canRun"
      @click="app.screen = 'analysis'"
    >
      Continue
    </v-btn>
    <div class="stack scroll">
      <div class="modalities"><ModalityCard :index="0" /><ModalityCard :index="1" /></div>
      <PairingTable
        :class="project.data.doubt ? 'flex-shrink-0' : 'pairing'"
        :previewed="previewedRow"
        @preview="previewed = $event"
      />
      <CovariatesCard />
      <CovariateImageCard />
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
</style>
