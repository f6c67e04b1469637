// What combines with what. The planner, the window and the command line all read this table.
import type { Circumstances } from '../../contract/analysis/analysis';
import type { SettingName, Settings } from '../../contract/analysis/settings';
import { InputError, type Problem } from '../../contract/common/problem';
import { testOf } from './resolve';

type Refusal = [applies: (study: Circumstances) => boolean, cause: string, remedy: string];

const comparesCorrelations = ({ question }: Circumstances): boolean => question !== 'correlation';
const allowsGaps = (study: Circumstances): boolean => study.allowsGaps;
const onSurface = (study: Circumstances): boolean => study.onSurface;

function needsVolumes(job: string, remedy = 'Use it on a study of volume images.'): Refusal {
  return [onSurface, `${job} needs volumes, and this study is on a surface.`, remedy];
}

const KEEP_THE_KERNEL = 'Keep the default, and see under Other priors whether it matters.';
const BY_SIGN_FLIPS = 'Confirm with sign flips (--test sign-flip).';
const ONLY_MULTISCALE: Refusal[] = [
  [comparesCorrelations, 'Only the multiscale model can answer this question.', 'Leave the model automatic.'],
  [allowsGaps, 'Only the multiscale model can analyse places that some subjects lack.', 'Leave the model automatic.'],
];

function needsEveryone(job: string, remedy = 'Use it with the default mask, where every subject has data.'): Refusal {
  return [allowsGaps, `${job} needs every subject at every place, and this study has a lower coverage.`, remedy];
}

const REFUSALS = {
  jointModel: ONLY_MULTISCALE,
  marginalModel: ONLY_MULTISCALE,
  permutationTest: [
    needsVolumes('The permutation test', BY_SIGN_FLIPS),
    needsEveryone('The permutation test', BY_SIGN_FLIPS),
    [
      comparesCorrelations,
      'Permuting one modality tests for any correlation, not for how correlations compare.',
      'Leave the test at its default, which follows the question.',
    ],
    [
      ({ hasRelatives }) => hasRelatives,
      'Permuting subjects is not a valid test where some of them are related.',
      BY_SIGN_FLIPS,
    ],
    [
      ({ hasThirdImage }) => hasThirdImage,
      'Permuting subjects is not a valid test once a third image has been regressed out at each voxel.',
      BY_SIGN_FLIPS,
    ],
  ],
  earlierMethod: [
    [
      ({ question }) => question === 'relative' || question === 'trend',
      'Method versions before 3 cannot answer this question.',
      'Use the current method version.',
    ],
  ],
  atlasBlocks: [needsVolumes('Taking atlas regions as the blocks', 'Use even blocks.')],
  compareMethods: [needsEveryone('The comparison with other methods')],
  chooseKernel: [
    needsVolumes('Choosing the kernel', KEEP_THE_KERNEL),
    needsEveryone('Choosing the kernel', KEEP_THE_KERNEL),
  ],
  simulateFromRun: [needsVolumes('Simulating from a run')],
} satisfies Record<string, Refusal[]>;

export type Capability = keyof typeof REFUSALS;

/** The choices among the settings that not every study can have. */
const CHOICES: Partial<Record<SettingName, Partial<Record<string, Capability>>>> = {
  model: { joint: 'jointModel', marginal: 'marginalModel' },
  test: { permutation: 'permutationTest' },
  blocks: { atlas: 'atlasBlocks' },
};

/** Why this study cannot have it, or null if it can. */
export function refusalOf(capability: Capability, study: Circumstances): Problem | null {
  const refusals: Refusal[] = REFUSALS[capability];
  const found = refusals.find(([applies]) => applies(study));
  return found ? { severity: 'note', cause: found[1], remedy: found[2] } : null;
}

export function choiceRefusal(name: SettingName, choice: string, study: Circumstances): Problem | null {
  const capability = CHOICES[name]?.[choice];
  return capability ? refusalOf(capability, study) : null;
}

function raise(refusal: Problem | null): void {
  if (refusal) throw new InputError({ cause: refusal.cause, remedy: refusal.remedy });
}

export function requireCapability(capability: Capability, study: Circumstances): void {
  raise(refusalOf(capability, study));
}

export function requireChoice(name: SettingName, choice: string, study: Circumstances): void {
  raise(choiceRefusal(name, choice, study));
}

export function requireSettings(settings: Settings, study: Circumstances): void {
  const test = testOf({ kind: study.question }, settings);
  requireChoice('model', settings.model, study);
  if (test) requireChoice('test', test.kind, study);
  requireChoice('blocks', settings.blocks, study);
  if (settings.methodVersion < 3) requireCapability('earlierMethod', study);
}
