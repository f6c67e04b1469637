import { CONFIRMATION_LEVEL } from '../../contract/maps';
import { InputError, type Problem } from '../../contract/problem';
import type { Model, Settings } from '../../contract/settings';
import type { Mask } from '../../contract/space';
import type { StudySummary } from '../../contract/study';
import { inPlaceWords } from '../../contract/wording';
import { surestP } from '../confirmation/confirming-test';
import { planBlocks, type Block } from '../model/block-plan';
import { chooseModel } from '../model/model-choice';
import { labelMask, type Atlas, type Labelling } from '../space/atlas';
import { maskConnectivity, methodConnectivity } from '../space/connectivity';
import { requireVolume } from '../space/domain';
import { structureLabelling } from '../space/structures';
import { judgeSpace } from '../space/template-space';
import { noiseLevels } from '../study/noise-levels';
import { hasRelatives, type Study } from '../study/study';

/** What follows from a study and the settings before anything is fitted. */
export interface AnalysisPlan {
  model: Model;
  isMni: boolean;
  labelling: Labelling | null;
  blocks: Block[];
  /** The study's own, and those of these settings. */
  problems: Problem[];
}

/** Whether the model or the test works on the study's products at each scale. */
export function needsScales(model: Model, { test, permutations }: Settings): boolean {
  return model === 'multiscale' || (test === 'sign-flip' && permutations > 0);
}

function testProblems(summary: StudySummary, settings: Settings): Problem[] {
  const { test, permutations } = settings;
  if (test === 'permutation' && permutations > 0 && summary.armSizes) {
    const cause = 'Permuting one modality tests for any correlation, not for a difference between groups.';
    throw new InputError({ cause, remedy: "Leave the test at its default, which then shuffles the groups' labels." });
  }
  if (test === 'permutation' && permutations > 0 && hasRelatives(summary)) {
    const cause = 'Permuting subjects is not a valid test where some of them are related.';
    throw new InputError({ cause, remedy: 'Confirm with sign flips (--test sign-flip).' });
  }
  if (test === 'permutation' && permutations > 0 && summary.covariateImage) {
    const cause = 'Permuting subjects is not a valid test once a third image has been regressed out at each voxel.';
    throw new InputError({ cause, remedy: 'Confirm with sign flips (--test sign-flip).' });
  }
  if (surestP(settings) > CONFIRMATION_LEVEL) {
    const draws = `${permutations} ${test === 'permutation' || summary.armSizes ? 'permutations' : 'sign flips'}`;
    const hopeless = 1 / (permutations + 1) > CONFIRMATION_LEVEL;
    const cause = `With ${draws} ${hopeless ? 'no cluster can be confirmed' : 'even a clear cluster can go unconfirmed'}, and selected clusters may be chance findings.`;
    return [{ severity: 'warning', cause, remedy: 'Use 1,000 or more before reporting a cluster.' }];
  }
  if (test === 'sign-flip') return [];
  if (noiseLevels(summary).shared) {
    const cause =
      'The same subjects are noisy in both modalities, so permuting them can confirm clusters that hold no ' +
      'correlation well over 5% of the time.';
    return [{ severity: 'warning', cause, remedy: 'Confirm with sign flips (--test sign-flip).' }];
  }
  const cause =
    'Clusters are confirmed by permuting subjects. That assumes that modalities without correlation are independent, ' +
    'which fails where the same people are noisy in both, as those who move are.';
  return [{ severity: 'note', cause, remedy: 'The sign-flip test does not assume it.' }];
}

function thinMaskProblems(mask: Mask, settings: Settings): Problem[] {
  if (maskConnectivity(mask) === 6) return [];
  const thin = 'The mask is thin, as a white-matter skeleton is: many of its voxels touch only at an edge or a corner.';
  if (settings.connectivity === 'auto' && methodConnectivity(mask, settings) === 26)
    return [{ severity: 'note', cause: `${thin} So such voxels count as neighbours (26-connectivity).` }];
  if (settings.connectivity === '18' || settings.connectivity === '26') return [];
  const remedy = 'Let voxels touch by faces, edges or corners (--connectivity 26).';
  return [
    { severity: 'warning', cause: `${thin} Joining them by faces alone breaks a region into many clusters.`, remedy },
  ];
}

export function planAnalysis({ mask, outputGrid, summary }: Study, settings: Settings, atlas: Atlas): AnalysisPlan {
  const { model, reason } = chooseModel(summary, settings);
  const space = judgeSpace(mask, outputGrid, settings.space);
  if (settings.test === 'permutation' && settings.permutations > 0)
    requireVolume(mask, 'The permutation test', 'Confirm with sign flips (--test sign-flip).');
  if (settings.blocks === 'atlas') requireVolume(mask, 'Taking atlas regions as the blocks', 'Use even blocks.');
  if (settings.blocks === 'atlas' && !space.isMni) {
    const cause = 'Atlas regions can be the blocks only for images in MNI space.';
    throw new InputError({
      cause,
      remedy: 'Use even blocks, or set the image space to MNI if that is where they are.',
    });
  }
  const labelling = space.isMni ? labelMask(mask, atlas) : structureLabelling(mask);
  return {
    model,
    isMni: space.isMni,
    labelling,
    blocks: planBlocks(
      mask,
      summary.subjectCount,
      model,
      settings,
      settings.blocks === 'atlas' ? labelling?.labels : undefined,
    ),
    problems: [
      ...summary.problems,
      reason,
      space.reason,
      ...thinMaskProblems(mask, settings),
      ...testProblems(summary, settings),
    ].map((problem) => ({
      ...problem,
      cause: inPlaceWords(problem.cause, { study: summary }),
    })),
  };
}
