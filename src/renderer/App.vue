<script setup lang="ts">
import { nextTick, ref, watch, watchEffect } from 'vue';
import { useTheme } from 'vuetify';
import type { OpenRequested } from '../contract/window/requests/help';
import type { AppEvent, MenuCommand } from '../contract/window/views';
import AnalysisScreen from './analysis/AnalysisScreen.vue';
import DataScreen from './data/DataScreen.vue';
import ExportScreen from './export/ExportScreen.vue';
import FalffScreen from './falff/FalffScreen.vue';
import AppDialogs from './frame/AppDialogs.vue';
import ProjectBanners from './frame/ProjectBanners.vue';
import { followOpenRequests } from './frame/open-requests';
import TopBar from './frame/TopBar.vue';
import { watchFiles } from './frame/watch-files';
import HelpScreen from './help/HelpScreen.vue';
import HomeScreen from './home/HomeScreen.vue';
import ProgressScreen from './progress/ProgressScreen.vue';
import ResultsScreen from './results/ResultsScreen.vue';
import RobustnessScreen from './robustness/RobustnessScreen.vue';
import SimulateScreen from './simulate/SimulateScreen.vue';
import { useApp } from './stores/app';
import { useJobs } from './stores/jobs';
import { useProject } from './stores/project';
import { useRuns } from './stores/runs';

const app = useApp();
const project = useProject();
const runs = useRuns();
const theme = useTheme();
const main = ref<HTMLElement>();

function onMenu(command: MenuCommand): void {
  const editable = project.opened?.standalone === false;
  if (command === 'new') void project.create();
  else if (command === 'open') void project.open(null);
  else if (command === 'demo') void project.openDemo();
  else if (command === 'close') void project.close();
  else if (command === 'run') void runs.startByShortcut();
  else if (command === 'locate') void project.relink();
  else if (command === 'shortcuts') app.showShortcuts = true;
  else if (command === 'threads') app.showThreads = true;
  else if (command === 'simulate' || command === 'falff' || command === 'help') app.tool = command;
  else if (editable || (command !== 'data' && command !== 'analysis')) [app.screen, app.tool] = [command, null];
}

void project.restore();
watchFiles();
const onOpenRequest = followOpenRequests();
window.tcgp.onEvent((event: AppEvent | OpenRequested) => {
  if (event.type === 'menu') onMenu(event.command);
  else if (event.type === 'openRequested') onOpenRequest();
  else if (event.type === 'job') useJobs().onShare(event.name, event.share);
  else runs.onEvent(event);
});
watch(
  () => project.opened?.folder,
  () => app.attempt(app.refresh),
  { immediate: true },
);
watch(
  () => app.view?.theme ?? 'system',
  (name) => theme.change(name),
);
watch(
  () => project.opened?.folder,
  () => (app.tool = null),
);
watchEffect(() => (document.title = project.opened ? `${project.opened.name} – TCGP Desktop` : 'TCGP Desktop'));

// When the focused button leaves with its screen, the keyboard goes on from the new one.
watch(
  () => [app.screen, app.tool, project.opened?.folder],
  async () => {
    await nextTick();
    if (document.activeElement === document.body) main.value?.focus();
  },
);
</script>

<template>
  <v-app>
    <TopBar><slot name="menu" /></TopBar>
    <main ref="main" tabindex="-1">
      <ProjectBanners v-if="!app.tool" />
      <div :key="project.opened?.folder" class="content">
        <SimulateScreen v-if="app.tool === 'simulate'" />
        <FalffScreen v-else-if="app.tool === 'falff'" />
        <HelpScreen v-else-if="app.tool === 'help'" />
        <HomeScreen v-else-if="!project.opened" />
        <DataScreen v-else-if="app.screen === 'data'" />
        <AnalysisScreen v-else-if="app.screen === 'analysis'" />
        <ProgressScreen v-else-if="app.screen === 'progress'" />
        <ResultsScreen v-else-if="app.screen === 'results'" />
        <RobustnessScreen v-else-if="app.screen === 'robustness'" />
        <ExportScreen v-else />
      </div>
    </main>
    <AppDialogs />
    <slot />
  </v-app>
</template>

<style scoped>
main {
  display: flex;
  flex-direction: column;
  height: calc(100vh - 3.2rem);
  outline: none;
}
.content {
  flex: 1;
  min-height: 0;
}
</style>
