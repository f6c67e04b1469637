<script setup lang="ts">
import App from '../App.vue';
import { commandOf } from '../frame/shortcuts';
import { catchUp } from './catch-up';
import CommandMenu from './CommandMenu.vue';
import ConnectionNote from './ConnectionNote.vue';
import { prompts, tell } from './link';
import PromptDialog from './PromptDialog.vue';

catchUp();
window.addEventListener('keydown', (event) => {
  const command = commandOf(event);
  if (command === undefined) return;
  event.preventDefault();
  // As a system's dialog would, a prompt holds the menu up.
  if (prompts.value.length === 0 && !event.repeat) tell({ type: 'menu', command });
});
</script>

<template>
  <App>
    <template #menu><CommandMenu /></template>
    <PromptDialog v-for="prompt in prompts" :key="prompt.id" :prompt="prompt" />
    <ConnectionNote />
  </App>
</template>
