import { createTurns, type Turns } from '../../contract/common/signals';
import { allEnded } from './all-ended';
import type { Pool } from './pool';

/** Starts a task on as many workers as can be of use. They share the items through `turns`. */
export function spread<Result>(pool: Pool, items: number, start: (turns: Turns) => Promise<Result>): Promise<Result[]> {
  const turns = createTurns();
  return allEnded(Array.from({ length: Math.min(pool.threads, items) }, () => start(turns)));
}

export function inOrder<Result>(parts: [number, Result][][]): Result[] {
  return parts
    .flat()
    .sort(([one], [other]) => one - other)
    .map(([, result]) => result);
}
