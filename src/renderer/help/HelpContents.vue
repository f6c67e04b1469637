<script setup lang="ts">
import { mdiMagnify } from '@mdi/js';
import { computed } from 'vue';
import { LICENCES, useHelp, type Place } from './use-help';

const emit = defineEmits<{ open: [place: Place] }>();
const help = useHelp();
const groups = computed(() =>
  [...new Set(help.pages.map(({ group }) => group))].map((title) => ({
    title,
    pages: help.pages.filter(({ group }) => group === title),
  })),
);
const sections = computed(() => help.page?.headings.filter(({ depth }) => depth === 2) ?? []);
const current = (name: string): 'page' | undefined => (name === help.place.page ? 'page' : undefined);
</script>

<template>
  <nav class="stack scroll pa-3 bg-surface border-e" aria-label="Contents">
    <v-text-field
      v-model="help.query"
      label="Search the manual"
      :prepend-inner-icon="mdiMagnify"
      clearable
      @keydown.enter="help.hits?.length && emit('open', help.hits[0])"
    />
    <p v-if="help.hits?.length === 0" class="hint px-2" role="status">No page has these words.</p>
    <ol v-if="help.hits?.length" class="pa-0 ma-0" aria-label="Search results">
      <li v-for="hit in help.hits" :key="hit.page">
        <a
          class="py-2"
          :href="`#${hit.page}/${hit.anchor}`"
          :aria-current="current(hit.page)"
          @click.stop.prevent="emit('open', hit)"
        >
          <b>{{ hit.title }}{{ hit.heading && ` › ${hit.heading}` }}</b>
          <!-- eslint-disable-next-line vue/no-v-html -- Text of our own docs, escaped by the build. -->
          <span class="d-block path excerpt" v-html="hit.excerpt" />
        </a>
      </li>
    </ol>
    <div v-for="{ title, pages } in help.hits ? [] : groups" :key="title">
      <p class="hint px-2 group">{{ title }}</p>
      <template v-for="page in pages" :key="page.name">
        <a :href="`#${page.name}/`" :aria-current="current(page.name)">{{ page.title }}</a>
        <a
          v-for="section in current(page.name) ? sections : []"
          :key="section.anchor"
          class="section"
          :href="`#${page.name}/${section.anchor}`"
          >{{ section.title }}</a
        >
      </template>
    </div>
    <a v-if="!help.hits" :href="`#${LICENCES}/`" :aria-current="current(LICENCES)">Licences</a>
  </nav>
</template>

<style scoped>
.group {
  font-size: 0.74rem;
  font-weight: 600;
  letter-spacing: 0.05em;
  text-transform: uppercase;
}
a {
  display: block;
  padding: 0.2rem 0.5rem;
  border-radius: 4px;
  color: inherit;
  font-size: 0.93rem;
  text-decoration: none;
}
a:hover,
a[aria-current] {
  background: rgba(var(--v-theme-primary), 0.13);
}
a[aria-current] {
  font-weight: 600;
}
ol {
  list-style: none;
}
b {
  font-weight: 600;
}
.excerpt {
  font-size: 0.82rem;
  font-weight: 400;
}
.section {
  padding-left: 1.4rem;
  font-size: 0.87rem;
}
</style>
