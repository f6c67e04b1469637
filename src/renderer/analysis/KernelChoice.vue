<script setup lang="ts">
import { mdiCheck } from '@mdi/js';
import { computed, ref, watch } from 'vue';
import {
  DECISIVE_FACTOR,
  describeBayesFactor,
  isPlausible,
  scoreRows,
  type KernelScore,
} from '../../contract/follow-ups/kernel-choice';
import { refusalOf } from '../../core/analysis/capabilities';
import { circumstancesOf } from '../../core/analysis/resolve';
import { ask } from '../bridge';
import JobProgress from '../parts/JobProgress.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { useJobs } from '../stores/jobs';
import { useKernelChoice } from '../stores/kernel-choice';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const app = useApp();
const jobs = useJobs();
const kernels = useKernelChoice();
const project = useProject();
const study = useStudy();

const best = computed(() => (kernels.choice?.informative ? kernels.choice.scores[0] : null));
const refusal = computed(() => refusalOf('chooseKernel', circumstancesOf(study.order.design)));
const savedTo = ref<string | null>(null);
watch(
  () => kernels.choice,
  () => (savedTo.value = null),
);

function inUse({ smoothness, range }: KernelScore): boolean {
  const { kernelSmoothness, kernelRange, kernelRangeMm } = project.settings;
  const stated = kernelRangeMm === null ? kernelRange : kernelRangeMm / (kernels.choice?.voxelSize ?? 1);
  return smoothness === kernelSmoothness && Math.abs(range - (stated ?? kernels.choice?.automaticRange ?? 0)) < 1e-3;
}

function use({ smoothness, range }: KernelScore): void {
  project.editSettings({ kernelSmoothness: smoothness, kernelRange: range, kernelRangeMm: null });
}

function save(): Promise<void> {
  return app.attempt(async () => (savedTo.value = await ask('saveKernelTable', null)));
}
</script>

<template>
  <v-card>
    <details>
      <summary class="panel">
        <strong>Choose the kernel</strong> <span class="hint">The prior's smoothness and range, by Bayes factor</span>
      </summary>
      <div class="panel stack border-t">
        <p>
          The kernel says how large and how smooth correlated regions are expected to be. The default suits most
          studies; this compares others on your data, without fitting any maps. The best-fitting kernel need not give a
          more accurate map.
        </p>
        <ProblemNote v-if="refusal" :problem="refusal" />
        <template v-if="kernels.choice">
          <div class="scroll" tabindex="0" role="region" aria-label="Bayes factors">
            <table class="grid-table">
              <thead>
                <tr>
                  <th scope="col">Range</th>
                  <th v-for="range in kernels.choice.ranges" :key="range" scope="col" class="number">
                    {{ range }} voxels
                    <div class="hint font-weight-regular">
                      {{ Number((range * kernels.choice.voxelSize).toPrecision(3)) }} mm
                    </div>
                  </th>
                </tr>
              </thead>
              <tbody>
                <tr v-for="row in scoreRows(kernels.choice)" :key="row[0].smoothness">
                  <th scope="row">Smoothness {{ row[0].smoothness }}</th>
                  <td
                    v-for="score in row"
                    :key="score.range"
                    class="number"
                    :class="{ plausible: best && isPlausible(score), 'font-weight-bold': score === best }"
                  >
                    <span v-if="inUse(score)" class="hint font-weight-regular mr-1">in use</span>
                    {{ describeBayesFactor(score) }}
                  </td>
                </tr>
              </tbody>
            </table>
          </div>
          <p class="hint">
            Approximate Bayes factors against the best kernel, for the {{ kernels.choice.model }} model.
            <template v-if="best">Shaded kernels are within a factor of {{ DECISIVE_FACTOR }} of it.</template>
          </p>
          <ProblemNote v-for="finding in kernels.choice.findings" :key="finding.cause" :problem="finding" />
        </template>
        <JobProgress v-if="jobs.shares.has('kernel')" name="kernel" label="Comparing kernels" />
        <div v-else class="line">
          <v-btn
            v-if="best"
            color="primary"
            variant="flat"
            :prepend-icon="inUse(best) ? mdiCheck : undefined"
            :disabled="inUse(best) || project.faults.size > 0"
            @click="use(best)"
          >
            {{ inUse(best) ? 'The best kernel is in use' : 'Use the best kernel' }}
          </v-btn>
          <v-btn :disabled="!study.canRun || refusal !== null" @click="kernels.compare">
            {{ kernels.choice ? 'Compare again' : 'Compare kernels' }}
          </v-btn>
          <v-btn v-if="kernels.choice" @click="save">Save as CSV</v-btn>
          <span class="hint path" role="status">{{ savedTo && `Saved to ${savedTo}` }}</span>
        </div>
      </div>
    </details>
  </v-card>
</template>

<style scoped>
table {
  table-layout: fixed;
}
th:first-child {
  width: 9.5rem;
}
.plausible {
  background: rgba(var(--v-theme-primary), 0.13);
}
</style>
