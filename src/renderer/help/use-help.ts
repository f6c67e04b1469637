import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { ask } from '../bridge';
import type { ManualPage } from './manual-page';

export const LICENCES = 'licences';

/** Where the reader is, or was when they followed a link. */
interface Place {
  page: string;
  anchor: string;
  scrolled?: number;
}

const wordsOf = (text: string): string[] => text.toLowerCase().split(/\s+/).filter(Boolean);

/** The manual and the reader's way through it, which outlive the Help screen. */
export const useHelp = defineStore('help', () => {
  const pages = shallowRef<ManualPage[]>([]);
  const notices = ref('');
  const place = shallowRef<Place>({ page: 'first-analysis', anchor: '' });
  const trail = shallowRef<Place[]>([]);
  const query = ref<string | null>('');

  const texts = computed(() =>
    pages.value.map(({ html }) =>
      new DOMParser().parseFromString(html.replace(/<img[^>]*>/g, ''), 'text/html').body.textContent.toLowerCase(),
    ),
  );
  /** The pages that hold every word of the query. */
  const found = computed(() => {
    const words = wordsOf(query.value ?? '');
    return pages.value.filter((_, index) => words.every((word) => texts.value[index].includes(word)));
  });

  async function load(): Promise<void> {
    if (pages.value.length === 0) pages.value = (await import('virtual:manual')).default;
  }

  async function go(page: string, anchor: string, scrolled: number): Promise<void> {
    if (page === LICENCES) notices.value ||= await ask('getNotices', null);
    trail.value = [...trail.value, { ...place.value, scrolled }];
    place.value = { page, anchor };
  }

  function back(): void {
    place.value = trail.value.at(-1) ?? place.value;
    trail.value = trail.value.slice(0, -1);
  }

  return {
    notices,
    place,
    query,
    found,
    page: computed(() => pages.value.find(({ name }) => name === place.value.page)),
    canGoBack: computed(() => trail.value.length > 0),
    load,
    go,
    back,
  };
});
