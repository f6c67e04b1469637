<script setup lang="ts">
import { mdiArrowLeft, mdiBrain, mdiChip, mdiCircleHalfFull, mdiHelpCircleOutline, mdiToolboxOutline } from '@mdi/js';
import { computed, ref, watch } from 'vue';
import { THEMES, type Theme, type Tool } from '../../contract/window/views';
import { useApp, type Screen } from '../stores/app';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';
import BarMenu from './BarMenu.vue';
import { TOOLS } from './tools';

const THEME_NAMES: Record<Theme, string> = { system: 'Follow the system', light: 'Light', dark: 'Dark' };

const app = useApp();
const project = useProject();
const runs = useRuns();

const steps = computed(() => {
  const share = runs.active && runs.progress ? ` ${Math.floor(100 * runs.progress.progress.share)}%` : '';
  const all: [Screen, string][] = [
    ['data', 'Data'],
    ['analysis', 'Analysis'],
    ['progress', `Progress${share}`],
    ['results', 'Results'],
    ['export', 'Export'],
    ['robustness', 'Compare'],
  ];
  return project.opened?.standalone ? all.slice(2) : all;
});

/** The tool that Help was opened from, and leads back to. */
const toolBehind = ref<Tool | null>(null);
watch(
  () => app.tool,
  (tool, before) => (toolBehind.value = tool === 'help' ? before : null),
);
const wayBack = computed(() => (toolBehind.value ? 'the tool' : project.opened ? 'the project' : 'the start'));
</script>

<template>
  <header class="bg-surface border-b">
    <div class="line">
      <v-icon :icon="mdiBrain" color="primary" />
      <strong class="clip" :title="project.opened?.folder">{{ project.opened?.name ?? 'TCGP Desktop' }}</strong>
    </div>
    <nav class="line" aria-label="Steps">
      <v-btn v-if="app.tool" color="primary" :prepend-icon="mdiArrowLeft" @click="app.tool = toolBehind"
        >Back to {{ wayBack }}</v-btn
      >
      <v-tabs v-else-if="project.opened" v-model="app.screen" height="47">
        <v-tab v-for="[screen, label] in steps" :key="screen" :value="screen" min-width="88">{{ label }}</v-tab>
      </v-tabs>
    </nav>
    <div class="line justify-end ga-0">
      <v-btn v-if="project.opened" variant="text" @click="project.close">Close project</v-btn>
      <BarMenu :icon="mdiToolboxOutline" label="Tools">
        <v-list-item
          v-for="{ tool, icon, title } in TOOLS"
          :key="tool"
          role="menuitem"
          :prepend-icon="icon"
          :title="title"
          @click="app.tool = tool"
        />
        <v-list-item role="menuitem" :prepend-icon="mdiChip" title="Threads…" @click="app.showThreads = true" />
      </BarMenu>
      <v-btn
        :icon="mdiHelpCircleOutline"
        variant="text"
        size="small"
        aria-label="Help"
        title="Help (F1)"
        @click="app.tool = 'help'"
      />
      <BarMenu :icon="mdiCircleHalfFull" label="Theme">
        <v-list-item
          v-for="theme in THEMES"
          :key="theme"
          role="menuitemradio"
          :aria-checked="app.view?.theme === theme"
          :active="app.view?.theme === theme"
          :title="THEME_NAMES[theme]"
          @click="app.setTheme(theme)"
        />
      </BarMenu>
      <slot />
    </div>
  </header>
</template>

<style scoped>
header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto minmax(max-content, 1fr);
  gap: 1rem;
  height: 3.2rem;
  padding: 0 0.6rem 0 1rem;
}
</style>
