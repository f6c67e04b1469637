<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import type { ResultsView } from '../../contract/window/views';
import { rerunsFor } from '../../core/analysis/reruns';
import type { Findings } from '../../core/findings/findings';
import { summaryOf } from '../../core/findings/summary';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';
import { wholeMaskSentence } from './lead';
import RerunNote from './RerunNote.vue';

const props = defineProps<{ view: ResultsView; run: number; findings: Findings }>();

const [project, runs] = [useProject(), useRuns()];
const opened = ref<'Full summary' | 'Warnings'>('Full summary');
const isOpen = ref(false);
const summary = computed(() => summaryOf(props.findings, 'window'));
const wholeMask = computed(() => wholeMaskSentence(props.findings));
const asWarning = (cause: string): Problem => ({ severity: 'warning', cause });
const cautions = computed(() => summary.value.cautions.map(asWarning));
const warnings = computed(() => [...cautions.value, ...props.view.record.warnings.map(asWarning)]);

function open(title: typeof opened.value): void {
  opened.value = title;
  isOpen.value = true;
}
</script>

<template>
  <v-card tag="section" class="panel stack ga-2" aria-label="Summary">
    <div class="line ga-4">
      <div class="flex-1-1 path" aria-live="polite">
        <p v-if="wholeMask">{{ wholeMask }}</p>
        <h1>{{ summary.verdict }}</h1>
      </div>
      <div class="line flex-0-0">
        <v-btn
          v-if="summary.offersRelative && !project.opened?.standalone"
          size="small"
          color="primary"
          variant="flat"
          title="Starts a new run of the same study."
          @click="runs.repeat('askRelative', run)"
          >Find where they correlate most and least</v-btn
        >
        <p v-else-if="summary.offersRelative" class="hint">
          To find where they correlate most,<br />add <code>--relative</code> to the command.
        </p>
        <v-btn v-if="warnings.length > 0" size="small" color="warning" @click="open('Warnings')">{{
          counted(warnings.length, 'warning')
        }}</v-btn>
        <v-btn size="small" @click="open('Full summary')">Full summary</v-btn>
      </div>
    </div>
    <RerunNote v-for="name in rerunsFor(view.record)" :key="name" :name="name" :view="view" :run="run" />
    <v-dialog v-model="isOpen" max-width="760" :aria-label="opened">
      <v-card class="stack pa-5 path">
        <div class="line align-start ga-4">
          <h2 class="flex-1-1">{{ opened === 'Warnings' ? opened : summary.headline }}</h2>
          <v-btn size="small" @click="isOpen = false">Close</v-btn>
        </div>
        <ProblemNote
          v-for="(problem, at) in opened === 'Warnings' ? warnings : cautions"
          :key="at"
          :problem="problem"
        />
        <p v-for="{ topic, text } in opened === 'Warnings' ? [] : summary.points" :key="topic">
          <strong>{{ topic }}.</strong> {{ text }}
        </p>
      </v-card>
    </v-dialog>
  </v-card>
</template>

<style scoped>
.panel {
  padding-block: 0.6rem;
}
h1 {
  font-size: 1.1rem;
}
</style>
