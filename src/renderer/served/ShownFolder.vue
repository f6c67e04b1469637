<script setup lang="ts">
import { mdiArrowUp } from '@mdi/js';
import { SHOWN_TYPES, type OpenPrompt } from '../../contract/window/served';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import FolderList from './FolderList.vue';
import { askServer } from './link';
import { useFolder } from './use-folder';

const props = defineProps<{ prompt: OpenPrompt<'show'> }>();
defineEmits<{ dismiss: [] }>();
const app = useApp();
const { view, path, problem, pending, go, attempt } = useFolder(props.prompt);

const canOpen = (name: string): boolean => Object.keys(SHOWN_TYPES).some((ending) => name.endsWith(`.${ending}`));
const size = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

function fetchFile(name: string, download: boolean): Promise<void> {
  return attempt(async () => {
    const href = await askServer('linkFile', { prompt: props.prompt.id, folder: path.value, name, download });
    const link = Object.assign(document.createElement('a'), { href });
    if (download) link.download = name;
    else link.target = '_blank';
    link.click();
  });
}
</script>

<template>
  <v-card class="panel stack">
    <h2>Files on {{ app.view?.serverName }}</h2>
    <div class="line">
      <v-btn
        :icon="mdiArrowUp"
        size="small"
        variant="text"
        aria-label="Up"
        title="Up"
        :disabled="!view?.parent"
        @click="go('..')"
      />
      <span class="path">{{ path }}</span>
    </div>
    <FolderList
      v-slot="{ entry: { name, bytes } }"
      :folder="path"
      :entries="view?.entries ?? []"
      :pending="pending"
      empty-text="This folder is empty."
      @enter="go"
    >
      <span class="clip flex-grow-1" :title="name">{{ name }}</span>
      <v-btn
        v-if="canOpen(name)"
        size="small"
        variant="text"
        color="primary"
        :aria-label="`Open ${name}`"
        @click="fetchFile(name, false)"
        >Open</v-btn
      >
      <span v-if="bytes !== undefined" class="hint size">{{ size(bytes) }}</span>
      <v-btn size="small" variant="text" color="primary" :aria-label="`Download ${name}`" @click="fetchFile(name, true)"
        >Download</v-btn
      >
    </FolderList>
    <ProblemNote v-if="problem" :problem="problem" />
    <div class="line justify-space-between">
      <p class="hint">A download leaves the server. Privacy, in Help, says which files hold subjects' data.</p>
      <v-btn @click="$emit('dismiss')">Close</v-btn>
    </div>
  </v-card>
</template>

<style scoped>
.size {
  flex: 0 0 4.2rem;
  text-align: right;
}
</style>
