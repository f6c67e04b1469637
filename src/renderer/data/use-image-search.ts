import { ref, shallowRef, type Ref, type ShallowRef } from 'vue';
import type { Modality } from '../../contract/project/project';
import type { FoundFiles } from '../../contract/window/requests/data';
import { together } from '../../core/cohort/setup-edits';
import { ask } from '../bridge';
import { useApp } from '../stores/app';

export type Settlement = 'add' | 'replace' | 'cancel';

interface ImageSearch {
  searching: Ref<boolean>;
  /** Files that were chosen for a modality which has images already. The user is asked what they are for. */
  waiting: ShallowRef<FoundFiles | null>;
  pick: (kind: 'folder' | 'files') => Promise<void>;
  onDrop: (event: DragEvent) => Promise<void>;
  settle: (answer: Settlement) => void;
}

/** How a card gets its images: from a dialog or a drop. */
export function useImageSearch(modality: () => Modality | undefined, take: (found: FoundFiles) => void): ImageSearch {
  const app = useApp();
  const searching = ref(false);
  const waiting = shallowRef<FoundFiles | null>(null);

  async function search(find: () => Promise<FoundFiles | null>): Promise<void> {
    searching.value = true;
    await app.attempt(async () => {
      const found = await find();
      if (!found) return;
      const areFiles = found.images.some(({ path }) => found.sources.includes(path));
      if (areFiles && modality()?.images.length) waiting.value = found;
      else take(found);
    });
    searching.value = false;
  }

  return {
    searching,
    waiting,
    pick: (kind) => search(() => ask('pickImages', kind)),
    onDrop({ dataTransfer }) {
      const files = [...(dataTransfer?.files ?? [])];
      return search(async () => {
        const paths = await window.tcgp.grantDropped(files);
        return paths.length > 0 ? ask('findImages', paths) : null;
      });
    },
    settle(answer) {
      const [found, present] = [waiting.value, modality()];
      waiting.value = null;
      if (found && present && answer !== 'cancel') take(answer === 'add' ? together(present, found) : found);
    },
  };
}
