<script setup lang="ts">
import { mdiFileOutline, mdiFolder } from '@mdi/js';
import { nextTick, ref, watch } from 'vue';
import type { FolderEntry } from '../../contract/window/served';

const ROWS_AT_A_TIME = 200;

const props = defineProps<{ folder: string; entries: FolderEntry[]; pending: boolean; emptyText: string }>();
const emit = defineEmits<{ enter: [name: string] }>();
defineSlots<{ default(row: { entry: FolderEntry }): unknown }>();
const list = ref<HTMLElement>();
const shownCount = ref(ROWS_AT_A_TIME);

watch(
  () => props.folder,
  async () => {
    // The row that had the keyboard leaves with its folder.
    const hadFocus = list.value?.contains(document.activeElement);
    shownCount.value = ROWS_AT_A_TIME;
    await nextTick();
    list.value?.scrollTo(0, 0);
    if (hadFocus) list.value?.focus();
  },
);

function showMoreNearEnd(): void {
  const box = list.value;
  if (box && box.scrollTop + 2 * box.clientHeight > box.scrollHeight && shownCount.value < props.entries.length)
    shownCount.value += ROWS_AT_A_TIME;
}

/** The second click of a double click would land on a row of the next folder. */
function enter({ detail }: MouseEvent, name: string): void {
  if (detail <= 1) emit('enter', name);
}
</script>

<template>
  <div
    ref="list"
    class="scroll list border rounded"
    role="group"
    aria-label="Contents"
    tabindex="0"
    :aria-busy="pending"
    @scroll="showMoreNearEnd"
  >
    <template v-for="entry in entries.slice(0, shownCount)" :key="entry.name">
      <button v-if="entry.isFolder" type="button" class="plain-button line row" @click="enter($event, entry.name)">
        <v-icon :icon="mdiFolder" color="primary" size="20" />
        <span class="clip" :title="entry.name">{{ entry.name }}</span>
      </button>
      <div v-else class="line row">
        <v-icon :icon="mdiFileOutline" class="hint" size="20" />
        <slot :entry="entry" />
      </div>
    </template>
    <p v-if="entries.length === 0 && !pending" class="hint pa-3">{{ emptyText }}</p>
  </div>
</template>

<style scoped>
.list {
  height: clamp(7rem, 100vh - 20rem, 24rem);
}
.list[aria-busy='true'] {
  cursor: progress;
}
.row {
  width: 100%;
  height: 2.1rem;
  padding: 0 0.75rem;
  user-select: none;
}
.row:focus-visible {
  outline-offset: -2px;
}
.row:hover {
  background: rgba(var(--v-theme-on-surface), 0.05);
}
.row:has(:checked) {
  background: rgba(var(--v-theme-primary), 0.13);
}
</style>
