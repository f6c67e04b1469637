import { shallowRef, watch, type ShallowRef } from 'vue';
import type { Problem } from '../contract/common/problem';
import { problemOf } from './bridge';

export interface Latest<Value> {
  /** Stays in place while the next is being fetched. */
  value: ShallowRef<Value | null>;
  problem: ShallowRef<Problem | null>;
  pending: ShallowRef<boolean>;
}

/** Fetches whenever the input changes, and keeps only the answer to the latest. A null input clears it. */
export function useLatest<Input, Value>(
  input: () => Input | null,
  load: (input: Input) => Promise<Value | null>,
  delayMs = 0,
): Latest<Value> {
  const latest: Latest<Value> = { value: shallowRef(null), problem: shallowRef(null), pending: shallowRef(false) };
  const settle = (value: Value | null, problem: Problem | null): void => {
    [latest.value.value, latest.problem.value, latest.pending.value] = [value, problem, false];
  };
  watch(
    input,
    (given, _, onCleanup) => {
      if (given === null) {
        settle(null, null);
        return;
      }
      let current = true;
      [latest.problem.value, latest.pending.value] = [null, true];
      const timer = setTimeout(() => {
        load(given).then(
          (value) => current && settle(value, null),
          (error: unknown) => current && settle(null, problemOf(error)),
        );
      }, delayMs);
      onCleanup(() => {
        current = false;
        clearTimeout(timer);
      });
    },
    { immediate: true },
  );
  return latest;
}
