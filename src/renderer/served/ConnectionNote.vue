<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import type { Parting } from '../../contract/window/served';
import { connection } from './link';

/** A shorter wait is not worth a word. */
const GRACE_MS = 1500;
const PARTED: Record<Parting, { title: string; text: string }> = {
  token: {
    title: 'This page needs its token',
    text: 'Open the whole address that "tcgp serve" printed, with the part after the #. It is new at each start.',
  },
  replaced: {
    title: 'The app is open in another tab',
    text: 'It works in one tab at a time, so that two cannot save over each other. Runs go on.',
  },
  stopped: {
    title: 'The server has stopped',
    text: 'Your project and the finished parts of a run are kept. Start "tcgp serve" again, and open its new address.',
  },
};

const parted = computed(() => {
  const state = connection.value;
  return state === 'waiting' || state === 'connected' ? null : PARTED[state];
});
const isLost = ref(false);
watchEffect((onCleanup) => {
  isLost.value = false;
  if (connection.value !== 'waiting') return;
  const timer = setTimeout(() => (isLost.value = true), GRACE_MS);
  onCleanup(() => clearTimeout(timer));
});
const reload = (): void => location.reload();
</script>

<template>
  <v-snackbar :model-value="isLost" :timeout="-1" color="warning">
    <strong>The connection is lost.</strong> Runs go on, and your changes are sent when it is back. If you use an SSH
    tunnel, start it again.
  </v-snackbar>
  <v-dialog v-if="parted" model-value persistent max-width="560" :aria-label="parted.title">
    <v-card class="panel stack">
      <h2>{{ parted.title }}</h2>
      <p>{{ parted.text }}</p>
      <v-btn v-if="connection === 'replaced'" class="align-self-end" color="primary" variant="flat" @click="reload">
        Use it here
      </v-btn>
    </v-card>
  </v-dialog>
</template>
