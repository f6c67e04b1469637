<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { fixed, listed, percent } from '../../contract/common/wording';
import type { PairingRow } from '../../contract/project/project';
import { SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import { placeWordsOf } from '../../core/analysis/place-words';
import { fileName } from '../../core/cohort/pairing/subject-ids';
import { hasSmoothness, largestSmoothness } from '../../core/study/smoothness';
import { ask } from '../bridge';
import ProblemList from '../parts/ProblemList.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';
import ImageChoices from './ImageChoices.vue';
import MeshChoice from './MeshChoice.vue';
import NoisePlot from './NoisePlot.vue';
import SubjectPreview from './SubjectPreview.vue';

defineProps<{ previewed: PairingRow | null }>();
const emit = defineEmits<{ preview: [index: number] }>();
const app = useApp();
const project = useProject();
const study = useStudy();

/** Those flagged now, and those left out already, so that a tick can be taken back. */
const doubtful = computed(() =>
  project.data.rows.flatMap((row, index) =>
    !row.included || study.check?.summary.outliers.includes(row.id) ? [{ row, index }] : [],
  ),
);

/** The one subject whose image stops the check. */
const faulty = computed(() => {
  const { file, offer } = study.error ?? {};
  const rows = project.data.rows.filter(
    (row) => row.included && row.images.some((image) => image && image.path === file),
  );
  const toSpare = study.order.design.subjects.length > SUBJECTS_BEYOND_COLUMNS;
  return rows.length === 1 && toSpare && !offer ? rows[0] : null;
});

/** The subjects that the last check was of. The table may have changed since. */
const checkedIds = shallowRef<string[]>([]);
watch(
  () => study.check,
  () => (checkedIds.value = study.order.design.subjects.map(({ id }) => id)),
  { immediate: true },
);

function preview(id: string): void {
  const index = project.data.rows.findIndex((row) => row.id === id);
  if (index >= 0) emit('preview', index);
}

function pickMask(): Promise<void> {
  return app.attempt(async () => {
    const mask = await ask('pickMask', null);
    if (mask !== null) project.editData({ mask });
  });
}
</script>

<template>
  <v-card tag="section" class="panel stack scroll" aria-label="Data checks" :aria-busy="study.checking">
    <div class="line">
      <h2>Data checks</h2>
      <span v-if="study.checking" class="line hint" role="status"
        ><v-progress-circular indeterminate size="15" width="2" aria-label="Checking" /> Reading the images…</span
      >
    </div>
    <ProblemNote v-if="study.error" :problem="study.error">
      <v-btn
        v-if="study.error.offer === 'resample'"
        class="mt-1 mr-2"
        size="small"
        color="primary"
        variant="flat"
        @click="project.editData({ resample: true })"
        >Resample to one grid</v-btn
      >
      <v-btn v-if="faulty" class="mt-1 mr-2" size="small" @click="project.toggleRow(faulty)"
        >Leave out {{ faulty.id }}</v-btn
      >
      <v-btn class="mt-1" size="small" @click="study.checkAgain">Check again</v-btn>
    </ProblemNote>
    <SubjectPreview v-if="previewed" :row="previewed" />
    <p v-else class="empty hint flex-1-1">Once both modalities are added, the images are previewed and checked here.</p>
    <div class="line">
      <h3>Mask</h3>
      <span class="hint clip" :title="project.data.mask ?? undefined">{{
        project.data.mask ? fileName(project.data.mask) : 'Where every image has data'
      }}</span>
      <v-btn class="ml-auto" size="small" @click="pickMask">Choose mask…</v-btn>
      <v-btn
        v-if="project.data.mask"
        size="small"
        variant="text"
        aria-label="Remove the mask"
        @click="project.editData({ mask: null })"
        >Remove</v-btn
      >
    </div>
    <MeshChoice />
    <ImageChoices />
    <dl v-if="study.check" class="facts">
      <div>
        <dt class="hint">Coverage</dt>
        <dd>
          {{
            study.check.coverage
              ? `${percent(study.check.coverage.share)} of AAL`
              : placeWordsOf(study.check.summary).countPlaces(study.check.summary.voxelCount)
          }}
        </dd>
      </div>
      <div>
        <dt class="hint">Smoothness</dt>
        <dd title="The correlation of neighbouring places across subjects">
          {{ hasSmoothness(study.check.summary) ? fixed(largestSmoothness(study.check.summary), 2) : 'unknown' }}
        </dd>
      </div>
      <div>
        <dt class="hint">Model</dt>
        <dd class="text-capitalize">{{ study.check.model }}</dd>
      </div>
      <div>
        <dt class="hint">Outliers</dt>
        <dd>{{ study.check.summary.outliers.length || 'None' }}</dd>
      </div>
    </dl>
    <div v-for="{ row, index } in doubtful.slice(0, 12)" :key="index" class="line">
      <label class="tick"
        ><input type="checkbox" :checked="!row.included" @change="project.toggleRow(row)" />Leave out
        {{ row.id }}</label
      >
      <v-btn
        size="small"
        variant="text"
        color="primary"
        :aria-label="`Look at ${row.id}`"
        @click="emit('preview', index)"
        >Look</v-btn
      >
    </div>
    <ProblemList v-if="study.order.design.subjects.length > 0" :problems="study.problems" />
    <ProblemNote
      v-if="study.check?.coverage?.sparseRegions.length"
      :problem="{
        severity: 'note',
        cause: `Less than half covered: ${listed(study.check.coverage.sparseRegions, 4)}.`,
      }"
    />
    <NoisePlot
      v-if="study.check && checkedIds.length === study.check.summary.subjectCount"
      :summary="study.check.summary"
      :ids="checkedIds"
      :names="study.order.design.modalityNames"
      :chosen="previewed?.id"
      @choose="preview"
    />
  </v-card>
</template>

<style scoped>
.facts {
  display: flex;
  justify-content: space-between;
  gap: 1rem;
  padding: 0.5rem 0.8rem;
  border-radius: 6px;
  background: rgb(var(--v-theme-background));
}
dd {
  font-weight: 600;
}
</style>
