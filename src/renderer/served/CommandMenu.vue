<script setup lang="ts">
import { mdiMenu } from '@mdi/js';
import { computed } from 'vue';
import { COMMANDS } from '../../contract/window/commands';
import type { MenuCommand } from '../../contract/window/views';
import BarMenu from '../frame/BarMenu.vue';
import { modifierOf } from '../frame/shortcuts';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';
import { askServer, tell } from './link';

const [app, project] = [useApp(), useProject()];

/** The desktop menu's commands, but for those that the bar has a button for. */
const items = computed(() => {
  const editable = project.opened?.standalone === false;
  const commands: MenuCommand[] = ['new', 'open', 'demo', 'run', 'locate', 'close', 'shortcuts'];
  const disabled: Partial<Record<MenuCommand, boolean>> = {
    run: !editable,
    locate: !project.opened,
    close: !project.opened,
  };
  return commands.map((command) => {
    const { label, key } = COMMANDS[command];
    return { command, label, keys: key && `${modifierOf(key, true)} ${key}`, disabled: disabled[command] };
  });
});
</script>

<template>
  <BarMenu :icon="mdiMenu" label="Menu">
    <v-list-item
      v-for="{ command, label, keys, disabled } in items"
      :key="command"
      role="menuitem"
      :title="label"
      :disabled="disabled"
      :aria-disabled="disabled"
      @click="tell({ type: 'menu', command })"
    >
      <template #append>
        <span class="hint ml-6">{{ keys }}</span>
      </template>
    </v-list-item>
    <v-list-item
      role="menuitem"
      title="Download from the Project…"
      :disabled="!project.opened"
      :aria-disabled="!project.opened"
      @click="app.attempt(() => askServer('showProject', null))"
    />
  </BarMenu>
</template>
