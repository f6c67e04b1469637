import { computed, shallowRef, type ComputedRef } from 'vue';

const MOST_STEPS = 100;

export interface History {
  canUndo: ComputedRef<boolean>;
  canRedo: ComputedRef<boolean>;
  /** Call before an edit. Edits of one `field` in a row, as when a number is typed, are one step. */
  record: (field?: string) => void;
  undo: () => void;
  redo: () => void;
  clear: () => void;
}

/** Undo and Redo for a state that is replaced, and never changed in place. */
export function createHistory<State>(read: () => State, write: (state: State) => void): History {
  const [past, future] = [shallowRef<State[]>([]), shallowRef<State[]>([])];
  let lastField: string | undefined;
  const step = (from: typeof past, to: typeof past): void => {
    const state = from.value.at(-1);
    if (state === undefined) return;
    [from.value, to.value, lastField] = [from.value.slice(0, -1), [...to.value, read()], undefined];
    write(state);
  };
  return {
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    record(field) {
      if (field === undefined || field !== lastField) past.value = [...past.value.slice(-MOST_STEPS), read()];
      [future.value, lastField] = [[], field];
    },
    undo: () => step(past, future),
    redo: () => step(future, past),
    clear() {
      [past.value, future.value, lastField] = [[], [], undefined];
    },
  };
}
