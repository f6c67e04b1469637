// How much longer than forecast this computer takes. It is learnt from finished runs, for each kind of work.
import type { Model } from '../../contract/analysis/settings';
import type { StudySummary } from '../../contract/study/study';
import { mean } from '../numeric/arrays';

export type Paces = Record<string, number>;

export function kindOfWork(model: Model, { surface }: Pick<StudySummary, 'surface'>): string {
  return `${model} ${surface ? 'surface' : 'volume'}`;
}

/** A kind that has not been run here takes the geometric mean of those that have. */
export function paceOf(paces: Paces, kind: string): number {
  const known = Object.hasOwn(paces, kind) ? [paces[kind]] : Object.values(paces);
  return known.length > 0 ? Math.exp(mean(known.map(Math.log))) : 1;
}

/** The latest run counts for half, so that one on a busy computer is soon forgotten. */
export function withPace(paces: Paces, kind: string, pace: number): Paces {
  return { ...paces, [kind]: Object.hasOwn(paces, kind) ? Math.sqrt(paces[kind] * pace) : pace };
}
