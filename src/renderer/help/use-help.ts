import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { ask } from '../bridge';
import type { ManualPage } from './manual-page';
import { marked, searcherOf } from './search';

export const LICENCES = 'licences';

/** Where the reader is, or was when they followed a link. */
export interface Place {
  page: string;
  anchor: string;
  scrolled?: number;
  /** What to mark, if a search led here. */
  terms?: string[];
}

/** The manual and the reader's way through it, which outlive the Help screen. */
export const useHelp = defineStore('help', () => {
  const pages = shallowRef<ManualPage[]>([]);
  const notices = ref('');
  const place = shallowRef<Place>({ page: 'first-analysis', anchor: '' });
  const trail = shallowRef<Place[]>([]);
  const query = ref<string | null>('');

  const search = computed(() => searcherOf(pages.value));
  /** Null while nothing is searched for. */
  const hits = computed(() => (query.value?.trim() ? search.value(query.value) : null));
  const page = computed(() => pages.value.find(({ name }) => name === place.value.page));

  async function load(): Promise<void> {
    if (pages.value.length === 0) pages.value = (await import('virtual:manual')).default;
  }

  async function go(next: Place, scrolled: number): Promise<void> {
    if (next.page === LICENCES) notices.value ||= await ask('getNotices', null);
    trail.value = [...trail.value, { ...place.value, scrolled }];
    place.value = next;
  }

  function back(): void {
    place.value = trail.value.at(-1) ?? place.value;
    trail.value = trail.value.slice(0, -1);
  }

  return {
    notices,
    place,
    query,
    hits,
    pages,
    page,
    html: computed(() => marked(page.value?.html ?? '', hits.value ? (place.value.terms ?? []) : [])),
    canGoBack: computed(() => trail.value.length > 0),
    load,
    go,
    back,
  };
});
