import type { Test } from '../../contract/analysis/analysis';
import type { Model, Settings } from '../../contract/analysis/settings';
import { InputError, type Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import { CONFIRMATION_LEVEL } from '../../contract/run/maps';
import type { Mask } from '../../contract/study/space';
import type { StudySummary } from '../../contract/study/study';
import { requireSettings } from '../analysis/capabilities';
import { testOf } from '../analysis/resolve';
import { surestP } from '../confirmation/confirming-test';
import { planBlocks, type Block } from '../model/block-plan';
import { chooseModel } from '../model/model-choice';
import { labelMask, type Atlas, type Labelling } from '../space/atlas/atlas';
import { structureLabelling } from '../space/atlas/structures';
import { judgeSpace } from '../space/atlas/template-space';
import { maskConnectivity, methodConnectivity } from '../space/connectivity';
import { noiseLevels } from '../study/noise-levels';
import { studyCircumstances, type Study } from '../study/study';

/** What follows from a study and the settings before anything is fitted. */
export interface AnalysisPlan {
  model: Model;
  /** Null if the test is skipped. */
  test: Test | null;
  isMni: boolean;
  labelling: Labelling | null;
  blocks: Block[];
  /** The study's own, and those of these settings. */
  problems: Problem[];
}

/** Whether the model or the test works on the study's products at each scale. */
export function needsScales({ model, test }: Pick<AnalysisPlan, 'model' | 'test'>): boolean {
  return model === 'multiscale' || test?.usesScales === true;
}

function testProblems(summary: StudySummary, test: Test | null): Problem[] {
  if (!test || surestP(test) > CONFIRMATION_LEVEL) {
    const draws = test ? `With ${counted(test.draws, test.draw)}` : 'Without the test';
    const hopeless = !test || 1 / (test.draws + 1) > CONFIRMATION_LEVEL;
    const cause = `${draws} ${hopeless ? 'no cluster can be confirmed' : 'even a clear cluster can go unconfirmed'}, and selected clusters may be chance findings.`;
    return [{ severity: 'warning', cause, remedy: 'Use 1,000 draws of the test or more before reporting a cluster.' }];
  }
  if (test.kind !== 'permutation') return [];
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

export function planAnalysis(study: Study, settings: Settings, atlas: Atlas): AnalysisPlan {
  const { mask, summary } = study;
  requireSettings(settings, studyCircumstances(study));
  const { model, reason } = chooseModel(study, settings);
  const test = testOf(study.question, settings);
  const space = judgeSpace(study, settings.space);
  if (settings.blocks === 'atlas' && !space.isMni) {
    const cause = 'Atlas regions can be the blocks only for images in MNI space.';
    throw new InputError({
      cause,
      remedy: 'Use even blocks, or set the image space to MNI if that is where they are.',
    });
  }
  const labelling = space.isMni && mask.grid ? labelMask(mask, atlas) : structureLabelling(mask);
  return {
    model,
    test,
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
      ...testProblems(summary, test),
    ],
  };
}
