<script setup lang="ts">
import { FIGURE_FORMATS, JOURNAL_NAMES, JOURNALS } from '../../contract/tools/export';
import JobProgress from '../parts/JobProgress.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useExport } from '../stores/export';
import { useResults } from '../stores/results';
import { useRuns } from '../stores/runs';
import FigureOptions from './FigureOptions.vue';

const PLANES = ['Sagittal slices (x)', 'Coronal slices (y)', 'Axial slices (z)'];
const JOURNAL_CHOICES = JOURNAL_NAMES.map((value) => ({ value, title: JOURNALS[value].label }));

const exporting = useExport();
const results = useResults();
const runs = useRuns();
</script>

<template>
  <v-card tag="section" class="panel stack ga-3 scroll" aria-label="Export options">
    <div>
      <h1>Export run {{ runs.shown }}</h1>
      <p class="hint">
        With the thresholds and atlas of the Results screen{{ results.ruleChanged ? ', which you have changed' : '' }}.
      </p>
    </div>
    <v-select
      :model-value="exporting.form.journal"
      label="Journal"
      :items="JOURNAL_CHOICES"
      @update:model-value="exporting.chooseJournal"
    />
    <FigureOptions />
    <details>
      <summary>Size, slices and captions</summary>
      <div class="stack ga-3 pt-3">
        <div class="line">
          <v-text-field v-model="exporting.form.width" class="flex-1-1-0" label="Width (mm)" inputmode="decimal" />
          <v-text-field v-model="exporting.form.dpi" class="flex-1-1-0" label="dpi" inputmode="numeric" />
          <v-text-field v-model="exporting.form.fontSize" class="flex-1-1-0" label="Font (pt)" inputmode="decimal" />
        </div>
        <v-text-field
          v-for="axis in exporting.slicedAxes"
          :key="axis"
          v-model="exporting.form.slices[axis]"
          :label="PLANES[axis]"
          placeholder="automatic, or mm: -20, 0, 24"
          persistent-placeholder
        />
        <label class="tick"
          ><input v-model="exporting.form.captions" type="checkbox" />Draw captions into the figures</label
        >
      </div>
    </details>
    <ProblemNote v-if="exporting.fault" :problem="{ severity: 'error', cause: exporting.fault }" />

    <v-btn
      v-if="!exporting.busy"
      size="large"
      color="primary"
      variant="flat"
      :disabled="exporting.fault !== null"
      @click="exporting.save('short')"
      >Export for the paper…</v-btn
    >
    <JobProgress name="export" label="Exporting" />
    <p class="hint">
      Figure 1 as {{ FIGURE_FORMATS[JOURNALS[exporting.form.journal].format] }}, the tables and paragraphs for Word, and
      the report with its supplement. None of it names a subject or a file.
    </p>
    <div class="line">
      <v-btn
        class="flex-1-1"
        :disabled="exporting.fault !== null || exporting.busy"
        title="Every figure and table in every format, and the maps"
        @click="exporting.save('full')"
        >Export all…</v-btn
      >
      <v-btn
        class="flex-1-1"
        :disabled="exporting.fault !== null"
        title="A separate file, which does name subjects"
        @click="exporting.saveSubjects"
        >Each subject's values…</v-btn
      >
    </div>
    <div role="status">
      <ProblemNote v-if="exporting.done" :problem="{ severity: 'note', cause: exporting.done.text }">
        <v-btn v-if="exporting.done.isFolder" class="mt-1" size="small" color="primary" @click="exporting.show"
          >Show the folder</v-btn
        >
      </ProblemNote>
    </div>
  </v-card>
</template>

<style scoped>
summary {
  cursor: pointer;
}
</style>
