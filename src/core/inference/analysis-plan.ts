import { InputError, type Problem } from '../../contract/problem';
import type { Model, Settings } from '../../contract/settings';
import { splitIntoBlocks } from '../model/blocks';
import { chooseModel } from '../study/model-choice';
import type { Study } from '../study/study';
import { labelMask, type Atlas, type Labelling } from './atlas';
import { CONFIRMATION_LEVEL } from '../findings/clusters';
import { judgeSpace } from './space';

/** What follows from a study and the settings before anything is fitted. */
export interface AnalysisPlan {
  model: Model;
  isMni: boolean;
  labelling: Labelling | null;
  blocks: Int32Array[];
  /** The study's own, and those of these settings. */
  problems: Problem[];
}

function permutationProblems(permutations: number): Problem[] {
  if (1 / (permutations + 1) <= CONFIRMATION_LEVEL) return [];
  const cause = `With ${permutations} permutations no cluster can be confirmed, and selected clusters may be chance findings.`;
  return [{ severity: 'warning', cause, remedy: 'Use 1,000 or more before reporting a cluster.' }];
}

export function planAnalysis({ mask, outputGrid, summary }: Study, settings: Settings, atlas: Atlas): AnalysisPlan {
  const { model, reason } = chooseModel(summary, settings.model);
  const space = judgeSpace(mask, outputGrid, settings.space);
  if (settings.blocks === 'atlas' && !space.isMni) {
    const cause = 'Atlas regions can be the blocks only for images in MNI space.';
    throw new InputError({
      cause,
      remedy: 'Use even blocks, or set the image space to MNI if that is where they are.',
    });
  }
  const labelling = space.isMni ? labelMask(mask, atlas) : null;
  return {
    model,
    isMni: space.isMni,
    labelling,
    blocks: splitIntoBlocks(mask, settings.blocks === 'atlas' ? labelling?.labels : undefined),
    problems: [...summary.problems, reason, space.reason, ...permutationProblems(settings.permutations)],
  };
}
