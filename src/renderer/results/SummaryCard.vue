<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../contract/common/wording';
import type { ResultsView } from '../../contract/window/views';
import { rerunsFor } from '../../core/analysis/reruns';
import type { Findings } from '../../core/findings/findings';
import { summaryOf } from '../../core/findings/summary';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';
import RerunNote from './RerunNote.vue';

const props = defineProps<{ view: ResultsView; run: number; findings: Findings }>();
const emit = defineEmits<{ showWarnings: [] }>();

const [project, runs] = [useProject(), useRuns()];
/** A summary can be longer than the room above the viewer. */
const expanded = ref(false);
const summary = computed(() => summaryOf(props.findings, 'window'));
const warnings = computed(() => props.view.record.warnings.length);
</script>

<template>
  <v-card tag="section" class="panel stack ga-1" :class="{ expanded }" aria-label="Summary">
    <div class="line align-start">
      <h1 class="flex-1-1" aria-live="polite">{{ summary.headline }}</h1>
      <v-btn size="small" variant="text" :aria-expanded="expanded" @click="expanded = !expanded">{{
        expanded ? 'Less' : 'Read all'
      }}</v-btn>
      <v-btn v-if="warnings > 0" size="small" color="warning" @click="emit('showWarnings')">{{
        counted(warnings, 'warning')
      }}</v-btn>
    </div>
    <div class="scroll stack ga-1 text" tabindex="0" role="group" aria-label="In plain words">
      <v-btn
        v-if="summary.offersRelative"
        class="align-self-start flex-0-0"
        size="small"
        color="primary"
        :disabled="project.opened?.standalone"
        :title="
          project.opened?.standalone
            ? 'For a folder from the command line, add --relative to its command.'
            : 'Starts a new run of the same study.'
        "
        @click="runs.repeat('askRelative', run)"
        >Find where they correlate most and least</v-btn
      >
      <RerunNote v-for="name in rerunsFor(view.record)" :key="name" :name="name" :view="view" :run="run" />
      <ProblemNote v-for="cause in summary.cautions" :key="cause" :problem="{ severity: 'warning', cause }" />
      <p v-for="{ topic, text } in summary.points" :key="topic">
        <strong>{{ topic }}.</strong> {{ text }}
      </p>
    </div>
  </v-card>
</template>

<style scoped>
.panel {
  padding-block: 0.6rem;
}
h1 {
  font-size: 1.1rem;
}
.text {
  flex: 0 1 auto;
  font-size: 0.87rem;
  line-height: 1.4;
}
</style>
