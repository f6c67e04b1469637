<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeDuration } from '../../contract/run/progress';
import type { ResultsView } from '../../contract/window/views';
import { MODEL_CREDITS, readingNotes } from '../../core/publish/statements';
import { ask } from '../bridge';
import ProblemList from '../parts/ProblemList.vue';
import RunFacts from '../parts/RunFacts.vue';
import { useApp } from '../stores/app';
import { useResults } from '../stores/results';
import { useRuns } from '../stores/runs';
import AtlasChoice from './AtlasChoice.vue';

const props = defineProps<{ view: ResultsView; run: number }>();
const app = useApp();
const results = useResults();
const runs = useRuns();
const copied = ref(false);

const ownAtlas = computed(() => props.view.labels?.own === true || props.view.atlasProblem !== null);
const show = (what: 'folder' | 'report'): Promise<void> => app.attempt(() => ask('showRun', { run: props.run, what }));
const copy = (): Promise<void> =>
  app.attempt(() => ask('copyText', props.view.command).then(() => (copied.value = true)));
</script>

<template>
  <div class="stack">
    <div class="line flex-wrap">
      <v-btn size="small" color="primary" @click="show('report')">Open the report</v-btn>
      <v-btn size="small" @click="show('folder')">Show maps and tables</v-btn>
      <span v-if="results.ruleChanged || ownAtlas" class="hint"
        >These files keep the run's own thresholds and atlas.</span
      >
    </div>
    <RunFacts :runs="runs.runs.filter(({ number }) => number === run)" />
    <AtlasChoice :view="view" />
    <div class="line">
      <h2>The same run on the command line</h2>
      <v-btn class="ml-auto" size="small" @click="copy">{{ copied ? 'Copied' : 'Copy' }}</v-btn>
    </div>
    <code class="path rounded pa-2 bg-background">{{ view.command }}</code>
    <h2>Checks</h2>
    <ProblemList :problems="view.record.checks" />
    <h2>Reading the results</h2>
    <p class="hint">
      Fitted in {{ describeDuration(view.record.seconds.total) }} with {{ MODEL_CREDITS[view.record.model] }}.
    </p>
    <p v-for="note in readingNotes(view.record)" :key="note" class="hint">{{ note }}</p>
  </div>
</template>

<style scoped>
code {
  font-size: 0.82rem;
  user-select: all;
}
</style>
