<script setup lang="ts">
import { mdiFolderSearchOutline, mdiPlay } from '@mdi/js';
import { computed } from 'vue';
import { ownSettings, PRESET_NAMES, presetChanges, presetOf, PRESETS } from '../../contract/analysis/presets';
import { SETTINGS } from '../../contract/analysis/settings';
import type { Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { describeDuration } from '../../contract/run/progress';
import { placeWordsOf } from '../../core/analysis/place-words';
import { adjustedColumns } from '../../core/design/covariates';
import LackingValues from '../data/LackingValues.vue';
import EmptyState from '../parts/EmptyState.vue';
import ProblemList from '../parts/ProblemList.vue';
import UndoButtons from '../parts/UndoButtons.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';
import { useStudy } from '../stores/study';
import AdvancedSettings from './AdvancedSettings.vue';
import KernelChoice from './KernelChoice.vue';
import QuestionCard from './QuestionCard.vue';
import SlurmButton from './SlurmButton.vue';

const project = useProject();
const runs = useRuns();
const study = useStudy();

const design = computed(() => study.order.design);
const preset = computed(() => presetOf(project.draft));
const kept = computed(() => ownSettings(project.settings).map((name) => SETTINGS[name].label.toLowerCase()));
const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;

const obstacles = computed(() => {
  const problems: Problem[] = study.problems.filter(({ severity }) => severity === 'warning');
  if (study.error && study.lacking.length === 0) problems.push(study.error);
  if (project.faults.size > 0) {
    const names = [...project.faults.keys()].map((name) => SETTINGS[name].label);
    problems.push({ severity: 'error', cause: `Out of range under Advanced: ${listed(names)}.` });
  }
  if (study.check && study.check.bytes > 0.8 * study.check.installedBytes) {
    const cause = `This may need more memory than the computer's ${gigabytes(study.check.installedBytes)}.`;
    problems.push({ severity: 'warning', cause, remedy: 'Close other programs, or use a smaller mask.' });
  }
  return problems;
});
const adjustedFor = computed(() =>
  adjustedColumns(design.value).covariates.concat(design.value.covariateImageName ?? []),
);
</script>

<template>
  <EmptyState
    v-if="design.subjects.length === 0"
    :icon="mdiFolderSearchOutline"
    title="No subjects yet"
    text="Add both modalities first."
    next="data"
  />
  <div v-else class="screen">
    <div class="narrow stack ga-4">
      <QuestionCard />
      <v-card class="panel stack pa-5">
        <div class="line ga-6">
          <div class="flex-1-1 stack ga-1 path">
            <h1>{{ design.modalityNames[0] }} and {{ design.modalityNames[1] }}</h1>
            <p>
              {{ counted(design.subjects.length, 'subject') }},
              {{ adjustedFor.length > 0 ? `adjusted for ${listed(adjustedFor)}` : 'no covariates'
              }}<template v-if="study.check"
                >, {{ placeWordsOf(study.check.summary).countPlaces(study.check.summary.voxelCount) }},
                {{ study.check.model }} model</template
              >.
            </p>
            <p v-if="study.checking" class="hint" role="status">Checking the data…</p>
            <p v-else-if="study.check" class="hint" role="status">
              Expect roughly <strong>{{ describeDuration(study.check.seconds) }}</strong> on
              {{ counted(study.check.threads, 'core') }} and <strong>{{ gigabytes(study.check.bytes) }}</strong> of
              memory.
            </p>
          </div>
          <UndoButtons />
          <v-btn
            size="x-large"
            color="primary"
            variant="flat"
            min-width="170"
            :prepend-icon="mdiPlay"
            :disabled="!study.canRun || runs.starting"
            @click="runs.start"
          >
            {{ runs.active ? 'Add to queue' : 'Run' }}
          </v-btn>
        </div>
        <LackingValues />
        <ProblemList :problems="obstacles" />
      </v-card>
      <div class="stack ga-2" role="radiogroup" aria-labelledby="presets">
        <h2 id="presets">
          Presets <span v-if="!preset" class="hint font-weight-regular">(your own settings are in use)</span>
          <span v-else-if="kept.length > 0" class="hint font-weight-regular">(with your own {{ listed(kept) }})</span>
        </h2>
        <div class="presets">
          <v-card
            v-for="name in PRESET_NAMES"
            :key="name"
            tag="label"
            class="panel stack ga-1 cursor-pointer"
            :class="{ current: name === preset }"
          >
            <span class="tick">
              <input
                type="radio"
                name="preset"
                :checked="name === preset"
                @change="project.editSettings(presetChanges(name, project.draft))"
              />
              <strong>{{ PRESETS[name].label }}</strong>
            </span>
            <span class="hint">{{ PRESETS[name].help }}</span>
          </v-card>
        </div>
      </div>
      <AdvancedSettings />
      <KernelChoice />
      <SlurmButton />
    </div>
  </div>
</template>

<style scoped>
.presets {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  gap: 0.75rem;
}
.current {
  outline: 2px solid rgb(var(--v-theme-primary));
  outline-offset: -1px;
}
</style>
