<script setup lang="ts">
import { mdiBookOpenOutline, mdiFlaskOutline, mdiFolderOpenOutline, mdiFolderOutline, mdiPlus } from '@mdi/js';
import { TOOLS } from '../frame/tools';
import { useApp } from '../stores/app';
import { useProject } from '../stores/project';

const app = useApp();
const project = useProject();

const ACTIONS = [
  { icon: mdiPlus, title: 'New project', text: 'Start from two images per subject.', act: project.create },
  {
    icon: mdiFolderOpenOutline,
    title: 'Open',
    text: 'A project, or results from the command line.',
    act: () => project.open(null),
  },
  {
    icon: mdiFlaskOutline,
    title: 'Try the demo',
    text: 'A simulated study with five known regions.',
    act: project.openDemo,
  },
];
const EXTRAS: typeof TOOLS = [
  ...TOOLS,
  { tool: 'help', icon: mdiBookOpenOutline, title: 'Read the manual', text: 'A first analysis, step by step.' },
];
</script>

<template>
  <div class="screen">
    <div class="narrow stack ga-6 home">
      <div>
        <h1>Where do two brain images correlate across subjects?</h1>
        <p class="lead mt-2">
          Load two images per subject and get labelled, confirmed regions.
          {{
            app.view?.serverName
              ? `The work is done on ${app.view.serverName}.`
              : 'Your data never leave this computer.'
          }}
        </p>
      </div>
      <div class="actions">
        <button
          v-for="action in ACTIONS"
          :key="action.title"
          class="plain-button action bg-surface border rounded-lg"
          @click="action.act"
        >
          <v-icon :icon="action.icon" color="primary" size="32" />
          <strong>{{ action.title }}</strong>
          <span class="hint">{{ action.text }}</span>
        </button>
        <button
          v-for="{ tool, icon, title, text } in EXTRAS"
          :key="tool"
          class="plain-button line ga-3 extra rounded-lg"
          @click="app.tool = tool"
        >
          <v-icon :icon="icon" color="primary" />
          <span>
            <strong class="d-block">{{ title }}</strong>
            <span class="hint">{{ text }}</span>
          </span>
        </button>
      </div>
      <v-btn
        class="align-self-end my-n5"
        size="small"
        variant="text"
        color="primary"
        :disabled="project.opening !== null"
        @click="project.openSurfaceDemo"
        >Try a demo on the cortical surface</v-btn
      >
      <div v-if="project.opening === 'demo'" class="stack ga-2" role="status">
        Simulating the demo study…
        <v-progress-linear indeterminate aria-label="Simulating the demo study" />
      </div>
      <section class="stack ga-2">
        <h2>Recent projects</h2>
        <v-card v-if="app.view?.recent.length">
          <button
            v-for="{ folder, name, present } in app.view.recent"
            :key="folder"
            class="plain-button line recent"
            @click="project.open(folder)"
          >
            <v-icon :icon="mdiFolderOutline" size="20" />
            <strong class="text-no-wrap">{{ name }}</strong>
            <span class="hint clip">{{ folder }}</span>
            <span v-if="!present" class="text-warning text-no-wrap ml-auto">Not found</span>
          </button>
        </v-card>
        <p v-else class="hint">Projects that you create or open are listed here.</p>
      </section>
      <p class="hint">
        Version {{ app.view?.version }}. The method is the thresholded correlation Gaussian process of Li, Li and Kang.
        For research, not for clinical use.
      </p>
    </div>
  </div>
</template>

<style scoped>
.home {
  padding-top: 7vh;
}
h1 {
  font-size: 1.9rem;
}
.lead {
  font-size: 1.05rem;
  opacity: 0.8;
}
.actions {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 1rem;
}
.action {
  display: grid;
  align-content: start;
  gap: 0.3rem;
  padding: 1.3rem;
  font-size: 1.1rem;
  background: rgb(var(--v-theme-surface));
  border: thin solid rgba(var(--v-border-color), var(--v-border-opacity));
}
.extra {
  padding: 0.6rem 0.4rem 0.6rem 1.3rem;
}
.recent {
  width: 100%;
  padding: 0.6rem 1rem;
}
.recent:focus-visible {
  outline-offset: -2px;
}
.action:hover,
.extra:hover,
.recent:hover {
  background: rgba(var(--v-theme-primary), 0.1);
}
</style>
