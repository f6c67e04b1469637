<script setup lang="ts">
import { computed, onBeforeUnmount, ref } from 'vue';
import type { Copied } from '../../contract/window/questions';
import type { OpenPrompt } from '../../contract/window/served';
import { useApp } from '../stores/app';
import FileChooser from './FileChooser.vue';
import { askServer } from './link';
import ShownFolder from './ShownFolder.vue';

const props = defineProps<{ prompt: OpenPrompt }>();
const app = useApp();
/** Copying and opening a tab need no dialog, unless the browser wants a click of their own for them. */
const shown = ref(props.prompt.type !== 'copy' && props.prompt.type !== 'open');
const focusedBefore = document.activeElement;
onBeforeUnmount(() => shown.value && focusedBefore instanceof HTMLElement && setTimeout(() => focusedBefore.focus()));

const title = computed(() => {
  const { prompt } = props;
  if (prompt.type === 'confirm') return prompt.message;
  if (prompt.type === 'open') return `Open ${prompt.name} in a new tab?`;
  return prompt.type === 'copy' ? 'Copy to the clipboard?' : prompt.type === 'show' ? 'Files' : prompt.title;
});

function answer(agreed: boolean): Promise<void> {
  return app.attempt(() => askServer('answerPrompt', { prompt: props.prompt.id, answer: agreed }));
}

async function copy({ text, html }: Copied): Promise<void> {
  if (html === undefined) return navigator.clipboard.writeText(text);
  const parts = Object.entries({ 'text/plain': text, 'text/html': html });
  const blobs = parts.map(([type, content]) => [type, new Blob([content], { type })] as const);
  return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}

async function act(): Promise<void> {
  const { prompt } = props;
  if (prompt.type === 'copy') await copy(prompt);
  if (prompt.type === 'open' && !window.open(prompt.link)) throw new Error('The browser blocked the new tab.');
  await answer(true);
}

if (!shown.value) act().catch(() => (shown.value = true));
</script>

<template>
  <v-dialog
    v-if="shown"
    model-value
    :max-width="'folder' in prompt ? 780 : 560"
    :role="'folder' in prompt ? 'dialog' : 'alertdialog'"
    :aria-label="title"
    @update:model-value="answer(false)"
  >
    <FileChooser v-if="prompt.type === 'choose' || prompt.type === 'name'" :prompt="prompt" @dismiss="answer(false)" />
    <ShownFolder v-else-if="prompt.type === 'show'" :prompt="prompt" @dismiss="answer(false)" />
    <v-card v-else class="panel stack">
      <h2 class="path">{{ title }}</h2>
      <p class="path">{{ prompt.type === 'confirm' ? prompt.detail : 'This browser asks for another click.' }}</p>
      <div class="line justify-end">
        <v-btn variant="text" @click="answer(false)">{{ prompt.type === 'confirm' ? prompt.refusal : 'Cancel' }}</v-btn>
        <v-btn color="primary" variant="flat" @click="app.attempt(act)">
          {{ prompt.type === 'confirm' ? prompt.action : prompt.type === 'copy' ? 'Copy' : 'Open' }}
        </v-btn>
      </div>
    </v-card>
  </v-dialog>
</template>
