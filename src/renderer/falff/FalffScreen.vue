<script setup lang="ts">
import { mdiCheckCircle, mdiPlay } from '@mdi/js';
import { computed } from 'vue';
import { counted } from '../../contract/common/wording';
import { ask } from '../bridge';
import JobProgress from '../parts/JobProgress.vue';
import ProblemList from '../parts/ProblemList.vue';
import { useApp } from '../stores/app';
import { useFalff } from '../stores/falff';
import { useJobs } from '../stores/jobs';
import SeriesCard from './SeriesCard.vue';

const FIELDS = [
  { name: 'repetitionTime', label: 'TR in seconds', step: 0.01, placeholder: 'from each file' },
  { name: 'low', label: 'Band from (Hz)', step: 0.001, placeholder: undefined },
  { name: 'high', label: 'Band to (Hz)', step: 0.001, placeholder: undefined },
] as const;

const app = useApp();
const falff = useFalff();
const jobs = useJobs();
const busy = computed(() => jobs.shares.has('falff'));
const keptCount = computed(() => falff.outcome?.maps.filter(({ kept }) => kept).length ?? 0);
</script>

<template>
  <div class="screen">
    <div class="narrow stack">
      <div class="stack ga-1">
        <h1>Make fALFF maps</h1>
        <p>
          fALFF is the share of a voxel's resting-state fluctuation that is slow. Bring series that are corrected for
          motion and registered to one template, but <strong>not band-pass filtered</strong>. Your files are only read.
        </p>
      </div>
      <SeriesCard :busy="busy" />
      <v-card class="panel stack">
        <h2>Frequencies</h2>
        <div class="line ga-3">
          <v-text-field
            v-for="{ name, ...field } in FIELDS"
            :key="name"
            v-model="falff.form[name]"
            v-bind="field"
            type="number"
            min="0"
            persistent-placeholder
            :disabled="busy"
          />
          <v-btn
            color="primary"
            variant="flat"
            size="large"
            :prepend-icon="mdiPlay"
            :disabled="busy || falff.series.length === 0 || falff.obstacle !== null"
            @click="falff.make"
          >
            Make maps…
          </v-btn>
        </div>
        <ProblemList :problems="falff.obstacle ? [falff.obstacle] : falff.warnings" />
        <JobProgress name="falff" label="Making maps" />
      </v-card>
      <v-card v-if="falff.outcome" class="panel stack">
        <div class="line ga-3">
          <v-icon v-if="falff.outcome.maps.length > 0" :icon="mdiCheckCircle" color="success" />
          <div class="flex-1-1 path" role="status">
            <h2>{{ counted(falff.outcome.maps.length, 'map') }} in {{ falff.outcome.folder }}</h2>
            <p v-if="falff.outcome.maps.length > 0" class="hint">
              <template v-if="keptCount > 0">Already there and kept: {{ keptCount }}. </template>
              To analyse them, choose this folder as a modality on a project's Data screen.
            </p>
          </div>
          <v-btn @click="app.attempt(() => ask('showFalff', null))">Show the folder</v-btn>
        </div>
        <ProblemList :problems="falff.outcome.problems.filter(({ file }) => file !== undefined)" />
      </v-card>
    </div>
  </div>
</template>
