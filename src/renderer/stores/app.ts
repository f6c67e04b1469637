import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Problem } from '../../contract/common/problem';
import type { Volume } from '../../contract/study/space';
import type { AppView, Screen, Theme, Tool } from '../../contract/window/views';
import { ask, problemOf } from '../bridge';

export type { Screen };

export const useApp = defineStore('app', () => {
  const view = shallowRef<AppView | null>(null);
  const template = shallowRef<Volume | null>(null);
  const screen = ref<Screen>('data');
  /** Covers the project's screen while it is open. */
  const tool = ref<Tool | null>(null);
  const error = shallowRef<Problem | null>(null);
  const showShortcuts = ref(false);
  const showThreads = ref(false);

  /** For what the user asks for: a failure is shown in a dialog. */
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      error.value = problemOf(thrown);
    }
  }

  async function refresh(): Promise<void> {
    view.value = await ask('getApp', null);
    template.value ??= await ask('getTemplate', null);
  }

  function setTheme(theme: Theme): Promise<void> {
    return attempt(() => ask('setTheme', theme).then(refresh));
  }

  return { view, template, screen, tool, error, showShortcuts, showThreads, attempt, refresh, setTheme };
});
