import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import type { Settings } from '../../contract/analysis/settings';
import type { Basis } from '../../core/model/basis';
import { basisInputs } from '../../core/model/prepare-block';
import { spaceOf } from '../../core/space/space';
import type { StudyCheck } from './check-study';

/** A whole brain's take about 25 MB. */
const MOST_BYTES = 200e6;

/** One run's bases, by block. */
export interface Bases {
  get(index: number): Basis | undefined;
  set(index: number, basis: Basis): void;
}

/** The bases of the last run, for the next question on the same mask. They hold nothing of the subjects. */
export class KeptBases {
  private key = '';
  private kept = new Map<number, Basis>();

  /** What is kept for this run. Bases of another mask, other blocks or another kernel are dropped. */
  open({ study, analysis: { model, blocks } }: Pick<StudyCheck, 'study' | 'analysis'>, settings: Settings): Bases {
    const hash = createHash('sha256').update(serialize(spaceOf(study.mask)));
    hash.update(JSON.stringify([model, settings.methodVersion, basisInputs({ study, model, settings })]));
    for (const { members, nodeCount } of blocks) hash.update(`${members.length} ${nodeCount}`).update(members);
    const key = hash.update(study.mask.voxels).digest('hex');
    if (key !== this.key) [this.key, this.kept] = [key, new Map<number, Basis>()];
    const { kept } = this;
    return {
      get: (index) => kept.get(index),
      set(index, basis) {
        if (basis.functions.byteLength * blocks.length <= MOST_BYTES) kept.set(index, basis);
      },
    };
  }

  clear(): void {
    [this.key, this.kept] = ['', new Map<number, Basis>()];
  }
}
