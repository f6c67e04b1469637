<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { ask } from '../bridge';
import FormDialog from '../parts/FormDialog.vue';
import { useApp } from '../stores/app';
import { useStudy } from '../stores/study';

const [app, study] = [useApp(), useStudy()];
const text = ref('');
const most = computed(() => app.view?.threads.most ?? 1);
const valid = computed(() => /^[1-9]\d*$/.test(text.value) && Number(text.value) <= most.value);
watch(
  () => app.showThreads,
  () => (text.value = String(app.view?.threads.inUse ?? 1)),
);

function save(): Promise<void> {
  return app.attempt(async () => {
    await ask('setThreads', Number(text.value) < most.value ? Number(text.value) : null);
    await app.refresh();
    study.checkAgain();
  });
}
</script>

<template>
  <FormDialog v-model="app.showThreads" title="Threads" :valid="valid" @save="save">
    <p>
      Each thread keeps one core busy. On a shared computer, leave some for others. The results do not depend on the
      number, and work that has started keeps its own.
    </p>
    <v-text-field
      v-model="text"
      :label="`Threads to use, of ${most}`"
      type="number"
      min="1"
      :max="most"
      :error-messages="valid ? null : `Give a whole number from 1 to ${most}.`"
      autofocus
    />
  </FormDialog>
</template>
