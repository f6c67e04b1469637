<script setup lang="ts">
import type { JobName } from '../../contract/common/jobs';
import { ask } from '../bridge';
import { useJobs } from '../stores/jobs';

defineProps<{ name: JobName; label: string }>();
const { shares } = useJobs();
</script>

<template>
  <div v-if="shares.has(name)" class="line">
    <span class="text-no-wrap" role="status">{{ label }}…</span>
    <v-progress-linear
      :model-value="100 * (shares.get(name) ?? 0)"
      :indeterminate="!shares.get(name)"
      :aria-label="label"
      color="primary"
      height="8"
      rounded
    />
    <v-btn @click="ask('cancelJob', name)">Cancel</v-btn>
  </div>
</template>
