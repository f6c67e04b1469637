import { computed, ref, shallowRef, type Ref, type ShallowRef } from 'vue';
import type { Problem } from '../../contract/common/problem';
import type { FolderView } from '../../contract/window/served';
import { problemOf } from '../bridge';
import { askServer } from './link';

export interface Folder {
  view: ShallowRef<FolderView | null>;
  path: Readonly<Ref<string>>;
  problem: ShallowRef<Problem | null>;
  pending: Ref<boolean>;
  /** `name` is taken from the present folder, unless it is a whole path. */
  go: (name: string, method?: 'listFolder' | 'makeFolder') => Promise<void>;
  /** A failure is shown in the dialog. */
  attempt: (work: () => Promise<unknown>) => Promise<void>;
}

/** The server's folder that a prompt's dialog is in. */
export function useFolder(prompt: { id: number; folder: string }): Folder {
  const view = shallowRef<FolderView | null>(null);
  const problem = shallowRef<Problem | null>(null);
  const pending = ref(false);
  const path = computed(() => view.value?.folder ?? prompt.folder);
  let latest = 0;

  async function attempt(work: () => Promise<unknown>): Promise<void> {
    problem.value = null;
    await work().catch((error: unknown) => (problem.value = problemOf(error)));
  }

  async function go(name: string, method: 'listFolder' | 'makeFolder' = 'listFolder'): Promise<void> {
    const turn = ++latest;
    pending.value = true;
    await attempt(async () => {
      const next = await askServer(method, { prompt: prompt.id, folder: path.value, name });
      if (turn === latest) view.value = next;
    });
    if (turn === latest) pending.value = false;
  }

  void go('.');
  return { view, path, problem, pending, go, attempt };
}
