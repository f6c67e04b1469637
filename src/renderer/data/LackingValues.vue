<script setup lang="ts">
import { counted } from '../../contract/common/wording';
import { describeGaps } from '../../core/cohort/tables/join-checks';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const [project, study] = [useProject(), useStudy()];
</script>

<template>
  <ProblemNote
    v-if="study.lacking.length > 0"
    :problem="{ severity: 'warning', cause: describeGaps(project.data, study.joined, study.table).join(' ') }"
  >
    <v-btn class="mt-1" size="small" @click="project.leaveOutUntilComplete(study.lacking)"
      >Leave out {{ counted(study.lacking.length, 'subject') }}</v-btn
    >
  </ProblemNote>
</template>
