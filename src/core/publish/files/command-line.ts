import type { RerunName } from '../../../contract/analysis/analysis';
import { DEFAULT_SETTINGS, flagOf, SETTING_NAMES, type Settings } from '../../../contract/analysis/settings';
import {
  DEFAULT_COVARIATE_IMAGE_NAME,
  DEFAULT_MODALITY_NAMES,
  type StudyDesign,
  type StudySource,
} from '../../../contract/study/study';
import { questionOf } from '../../analysis/resolve';
import { PERSON_COLUMN } from '../../cohort/repeated-scans';

/** A flag without a value is left out. One that is true stands alone. */
type Flag = [name: string, value: string | boolean | null | undefined];
export type Shell = 'posix' | 'powershell';

function quoted(word: string, shell: Shell): string {
  if (/^[\w./-]+$/.test(word) || (shell === 'posix' && /^[\w./,:-]+$/.test(word))) return word;
  // PowerShell also ends a string at typographic quotes.
  return `'${shell === 'posix' ? word.replaceAll("'", "'\\''") : word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

export function rerunCommands(folder: string, shell: Shell): Record<RerunName, string> {
  return { confirm: `tcgp confirm ${quoted(folder, shell)}`, rerun: `tcgp rerun ${quoted(folder, shell)}` };
}

/** The command that repeats a run into a new folder. */
export function commandLine(
  source: StudySource,
  design: StudyDesign,
  settings: Settings,
  out: string,
  shell: Shell,
): string {
  const inputs: Flag[] =
    'subjects' in source
      ? [['--subjects', source.subjects]]
      : [
          ['--image1', source.stacks[0]],
          ['--image2', source.stacks[1]],
          ['--kind1', source.kinds?.[0]],
          ['--kind2', source.kinds?.[1]],
          ['--pattern1', source.patterns?.[0]],
          ['--pattern2', source.patterns?.[1]],
          ['--volume-ids', source.volumeIds],
        ];
  const flags: Flag[] = [
    ...inputs,
    ['--covariate-table', source.table],
    ['--id-column', source.idColumn],
    ...(design.surfaces ?? []).map((mesh): Flag => ['--surface', mesh]),
    ['--covariate-image', source.covariateImage?.path],
    ['--covariate-kind', source.covariateImage?.kind],
    ['--covariate-pattern', source.covariateImage?.pattern],
    ['--covariate-name', design.covariateImageName !== DEFAULT_COVARIATE_IMAGE_NAME && design.covariateImageName],
    ['--mask', design.mask],
    ['--atlas', design.atlas?.image],
    ['--atlas-names', design.atlas?.names],
    ['--atlas-probability', design.atlas?.probability?.toString()],
    ['--resample', design.resample],
    ['--flip-analyze', design.flipAnalyze],
    ['--zeros', design.zeros],
    ['--min-coverage', design.minCoverage?.toString()],
    ['--drop-missing', design.dropMissing],
    ['--covariates', design.covariates.join()],
    ['--categorical', design.categorical.join()],
    ['--curved', design.curved?.join()],
    ['--site', design.group],
    ['--family', design.family !== PERSON_COLUMN && design.family],
    ...questionOf(design).flags,
    ['--regions-of-interest', design.regionsOfInterest?.join()],
    ['--adjust-global', design.adjustGlobal],
    ...design.modalityNames.map((name, index): Flag => [
      `--name${index + 1}`,
      name === DEFAULT_MODALITY_NAMES[index] ? null : name,
    ]),
    ...SETTING_NAMES.map((name): Flag => [
      flagOf(name),
      settings[name] === DEFAULT_SETTINGS[name] ? null : String(settings[name] ?? 'auto'),
    ]),
    ['--out', out],
  ];
  const words = flags.flatMap(([flag, value]) => (value === true ? [flag] : value ? [flag, quoted(value, shell)] : []));
  return ['tcgp analyze', ...words].join(' ');
}
