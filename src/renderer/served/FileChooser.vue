<script setup lang="ts">
import { mdiArrowUp, mdiFolderPlusOutline, mdiHomeOutline, mdiMagnify } from '@mdi/js';
import { computed, ref, watch } from 'vue';
import { counted } from '../../contract/common/wording';
import type { OpenPrompt } from '../../contract/window/served';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import FolderList from './FolderList.vue';
import { askServer } from './link';
import { useFolder } from './use-folder';

const ICON = { size: 'small', variant: 'text' } as const;

const props = defineProps<{ prompt: OpenPrompt<'choose' | 'name'> }>();
defineEmits<{ dismiss: [] }>();
const app = useApp();
const { view, path, problem, pending, go, attempt } = useFolder(props.prompt);
const { type, kind } = props.prompt;
const extensions = props.prompt.type === 'choose' ? props.prompt.extensions : undefined;
const picksFiles = type === 'choose' && kind !== 'folder';

const typed = ref(props.prompt.folder);
const filter = ref('');
const allKinds = ref(false);
const name = ref(props.prompt.type === 'name' ? props.prompt.name : '');
const newFolder = ref<string | null>(null);
const picked = ref(new Set<string>());
let lastPicked = '';

const entries = computed(() =>
  (view.value?.entries ?? []).filter((entry) => {
    const lower = entry.name.toLowerCase();
    const isOfKind = extensions?.some((ending) => lower.endsWith(`.${ending.toLowerCase()}`)) ?? true;
    const isOffered = entry.isFolder || isOfKind || allKinds.value || entry.name === view.value?.named;
    return isOffered && lower.includes(filter.value.trim().toLowerCase());
  }),
);
const files = computed(() => entries.value.filter(({ isFolder }) => !isFolder).map((entry) => entry.name));
/** A file that the filter hides is not chosen. */
const names = computed(() => {
  if (picksFiles) return files.value.filter((file) => picked.value.has(file));
  return type === 'name' ? [name.value.trim()].filter(Boolean) : ['.'];
});
const action = computed(() => {
  if (type === 'name') return kind === 'file' ? 'Save' : 'Create';
  if (kind === 'folder') return 'Choose this folder';
  return names.value.length > 1 ? `Choose ${counted(names.value.length, 'file')}` : 'Choose';
});
/** A path that was typed and not yet entered is not passed over for the folder that is listed. */
const isTyping = computed(() => typed.value.trim() !== path.value.trim() && typed.value.trim() !== '');

watch(view, (next, before) => {
  if (!next) return;
  // The first list may come while the user is already typing.
  if (before || !isTyping.value) typed.value = next.folder;
  [filter.value, newFolder.value] = ['', null];
  picked.value = new Set(next.named === null ? [] : [next.named]);
  if (type === 'name' && next.named !== null) name.value = next.named;
});

async function goToTyped(): Promise<void> {
  await go(typed.value.trim() || '.');
  if (!problem.value) typed.value = path.value;
}

/** With Shift, all from the one before. */
function pick(file: string, { shiftKey }: MouseEvent): void {
  const [from, to] = [lastPicked, file].map((each) => files.value.indexOf(each)).sort((one, other) => one - other);
  if (kind === 'file') picked.value = new Set([file]);
  else if (shiftKey && from >= 0) for (const each of files.value.slice(from, to + 1)) picked.value.add(each);
  else if (!picked.value.delete(file)) picked.value.add(file);
  lastPicked = file;
}

async function choose(): Promise<void> {
  if (isTyping.value) {
    await goToTyped();
    if (problem.value || (!picksFiles && view.value?.named !== null)) return;
  }
  if (names.value.length === 0) return;
  const answer = { folder: path.value, names: names.value };
  await attempt(() => askServer('answerPrompt', { prompt: props.prompt.id, answer }));
}
</script>

<template>
  <v-card class="panel stack">
    <h2>{{ prompt.title }}</h2>
    <div class="line ga-1">
      <v-btn
        v-bind="ICON"
        :icon="mdiArrowUp"
        aria-label="Up"
        title="Up"
        :disabled="view?.parent === null"
        @click="go('..')"
      />
      <v-btn v-bind="ICON" :icon="mdiHomeOutline" aria-label="Home folder" title="Home folder" @click="go('~')" />
      <v-text-field
        v-model="typed"
        class="mx-1 flex-1-1-100"
        :label="`Folder on ${app.view?.serverName ?? 'the server'}`"
        :autofocus="type === 'choose'"
        autocomplete="off"
        spellcheck="false"
        @keydown.enter="goToTyped"
      />
      <v-text-field
        v-model="filter"
        class="filter"
        label="Filter"
        :prepend-inner-icon="mdiMagnify"
        single-line
        autocomplete="off"
      />
      <v-btn
        v-if="!picksFiles"
        v-bind="ICON"
        :icon="mdiFolderPlusOutline"
        aria-label="New folder"
        title="New folder"
        @click="newFolder = newFolder === null ? '' : null"
      />
    </div>
    <form v-if="newFolder !== null" class="line" @submit.prevent="go(newFolder.trim() || '.', 'makeFolder')">
      <v-text-field v-model="newFolder" label="Name of the new folder" autofocus autocomplete="off" />
      <v-btn type="submit" :disabled="newFolder.trim() === ''">Make it</v-btn>
    </form>
    <FolderList
      v-slot="{ entry }"
      :folder="path"
      :entries="entries"
      :pending="pending"
      :empty-text="view?.entries.length ? 'Nothing here matches.' : view ? 'This folder is empty.' : ''"
      @enter="go"
    >
      <label v-if="picksFiles" class="tick file" @dblclick="kind === 'file' && choose()">
        <span class="clip flex-grow-1" :title="entry.name">{{ entry.name }}</span>
        <input
          :type="kind === 'file' ? 'radio' : 'checkbox'"
          name="file"
          :checked="picked.has(entry.name)"
          @click="pick(entry.name, $event)"
          @keydown.enter="choose"
        />
      </label>
      <span v-else class="clip hint" :title="entry.name">{{ entry.name }}</span>
    </FolderList>
    <ProblemNote v-if="problem" :problem="problem" />
    <div class="line">
      <v-text-field
        v-if="type === 'name'"
        v-model="name"
        label="Name"
        autofocus
        autocomplete="off"
        @focus="($event.target as HTMLInputElement).select()"
        @keydown.enter="choose"
      />
      <v-btn
        v-if="kind === 'files'"
        size="small"
        :disabled="files.length === 0"
        @click="picked = new Set(names.length < files.length ? files : [])"
      >
        {{ names.length > 0 && names.length === files.length ? 'Select none' : 'Select all' }}
      </v-btn>
      <label v-if="extensions" class="tick hint"
        ><input v-model="allKinds" type="checkbox" />Show all kinds of file</label
      >
      <v-btn class="ml-auto" variant="text" @click="$emit('dismiss')">Cancel</v-btn>
      <v-btn color="primary" variant="flat" :disabled="pending || (names.length === 0 && !isTyping)" @click="choose">{{
        action
      }}</v-btn>
    </div>
  </v-card>
</template>

<style scoped>
.filter {
  flex: 0 0 9rem;
}
.file {
  flex: 1;
  min-width: 0;
  height: 100%;
}
</style>
