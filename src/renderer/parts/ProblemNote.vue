<script setup lang="ts">
import { mdiAlert, mdiAlertOctagon, mdiInformationOutline } from '@mdi/js';
import type { Problem } from '../../contract/common/problem';

defineProps<{ problem: Problem }>();

const LOOKS = {
  error: { icon: mdiAlertOctagon, colour: 'error', name: 'Error' },
  warning: { icon: mdiAlert, colour: 'warning', name: 'Warning' },
  note: { icon: mdiInformationOutline, colour: 'primary', name: 'Note' },
};
</script>

<template>
  <div class="problem" :class="problem.severity" :role="problem.severity === 'error' ? 'alert' : undefined">
    <v-icon :icon="LOOKS[problem.severity].icon" :color="LOOKS[problem.severity].colour" size="18" />
    <div class="path">
      <span class="d-sr-only">{{ LOOKS[problem.severity].name }}: </span>
      <p v-if="problem.file" class="font-weight-medium">{{ problem.file }}</p>
      <p>
        {{ problem.cause }} <span v-if="problem.remedy" class="hint">{{ problem.remedy }}</span>
      </p>
      <slot />
    </div>
  </div>
</template>

<style scoped>
.problem {
  position: relative;
  display: flex;
  gap: 0.55rem;
  font-size: 0.9rem;
  border-radius: 6px;
}
.problem > :first-child {
  margin-top: 1px;
}
.hint {
  font-size: inherit;
}
.error,
.warning {
  padding: 0.5rem 0.65rem;
}
.error {
  background: rgba(var(--v-theme-error), 0.1);
}
.warning {
  background: rgba(var(--v-theme-warning), 0.1);
}
</style>
