<script setup lang="ts">
import { mdiChevronLeft } from '@mdi/js';
import { onBeforeUnmount, ref, watch } from 'vue';
import { useApp } from '../stores/app';
import HelpContents from './HelpContents.vue';
import { LICENCES, useHelp, type Place } from './use-help';
import './manual.css';

const app = useApp();
const help = useHelp();
const reader = ref<HTMLElement>();

const go = (place: Place): Promise<void> => app.attempt(() => help.go(place, reader.value?.scrollTop ?? 0));

/** No link may change the window's address, by which the main process knows it. */
function follow(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  if (!link) return;
  event.preventDefault();
  const [page, anchor] = decodeURIComponent(link.hash.slice(1)).split('/');
  void go({ page, anchor });
}

async function showPlace(): Promise<void> {
  const { anchor, scrolled } = help.place;
  if (!reader.value) return;
  // Pictures take up no room until they are decoded.
  await Promise.allSettled([...reader.value.querySelectorAll('img')].map((picture) => picture.decode()));
  const headings = [...reader.value.querySelectorAll<HTMLElement>('[data-anchor]')];
  const heading = headings.find(({ dataset }) => dataset.anchor === anchor);
  (heading ?? headings.at(0))?.focus({ preventScroll: true });
  if (!heading || scrolled !== undefined) {
    reader.value.scrollTop = scrolled ?? 0;
    return;
  }
  heading.scrollIntoView();
  // A hit may lie a screen or more below its heading.
  const top = heading.getBoundingClientRect().top;
  const hit = [...reader.value.querySelectorAll('mark')].find((mark) => mark.getBoundingClientRect().bottom > top);
  if (hit && hit.getBoundingClientRect().bottom > reader.value.getBoundingClientRect().bottom)
    hit.scrollIntoView({ block: 'center' });
}

void app.attempt(help.load);
watch([reader, () => help.place, () => help.page], showPlace, { flush: 'post' });
onBeforeUnmount(() => (help.place = { ...help.place, scrolled: reader.value?.scrollTop }));
</script>

<template>
  <div class="help" @click="follow">
    <HelpContents @open="go" />
    <div class="stack ga-0 bg-surface reading">
      <v-btn
        v-if="help.canGoBack"
        class="back"
        :icon="mdiChevronLeft"
        size="small"
        aria-label="Previous place"
        title="Previous place"
        @click="help.back"
      />
      <section ref="reader" class="scroll reader" tabindex="0" aria-label="Manual">
        <article v-if="help.place.page === LICENCES" class="manual">
          <h1 data-anchor="licences" tabindex="-1">Licences</h1>
          <pre>{{ help.notices }}</pre>
        </article>
        <!-- eslint-disable-next-line vue/no-v-html -- Our own docs, rendered by the build with all raw HTML escaped. -->
        <article v-else class="manual" v-html="help.html" />
      </section>
    </div>
  </div>
</template>

<style scoped>
.help {
  display: grid;
  grid-template: minmax(0, 1fr) / 18rem minmax(0, 1fr);
  height: 100%;
}
.reading {
  position: relative;
}
.back {
  position: absolute;
  top: 1.4rem;
  left: 0.7rem;
  z-index: 1;
}
.reader {
  flex: 1 1 0;
  padding: 1.5rem 4rem 4rem;
}
.reader:focus-visible {
  outline-offset: -2px;
}
</style>
