import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../contract/common/problem';
import { ZERO_CHOICES, type StudySource } from '../contract/study/study';
import { patternFault } from '../core/cohort/pairing/id-pattern';
import { readOwnAtlas } from '../services/inputs/own-atlas';
import { designStudy, type DesignedStudy, type StudyChoices } from '../services/inputs/study-source';
import type { Installation } from '../services/system/installation';
import { withPool } from '../services/system/pool';
import { addAtlasOptions, atlasFrom, type AtlasOptions } from './atlas-options';
import { RARE } from './short-help';

export interface StudyOptions extends AtlasOptions, Omit<StudyChoices, 'modalityNames'> {
  subjects?: string;
  image1?: string;
  image2?: string;
  covariateTable?: string;
  covariateImage?: string;
  covariateKind?: string;
  covariatePattern?: string;
  idColumn?: string;
  volumeIds?: string;
  kind1?: string;
  kind2?: string;
  pattern1?: string;
  pattern2?: string;
  /** The newer name of `group`. */
  site?: string;
  name1?: string;
  name2?: string;
}

function names(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean),
  ];
}

function share(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= 1) return value;
  throw new InvalidArgumentError('It must be a share above 0 and up to 1, such as 0.7.');
}

function count(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 9999.');
}

function addEverydayOptions(command: Command): Command {
  return command
    .optionsGroup('Images:')
    .option(
      '--subjects <table>',
      'A table with the columns id, image1, image2 and any covariates. Paths are relative to it.',
    )
    .option('--image1 <path>', 'The first modality: a folder of images, or a 4D file with one volume per subject.')
    .option('--image2 <path>', 'The second modality. Folders are paired by subject ID, and two 4D files by order.')
    .option('--kind1 <text>', "If subjects have several images in the first folder: part of the wanted one's name.")
    .option('--kind2 <text>', 'The same for the second folder.')
    .option('--name1 <text>', 'What to call the first modality. (default: its kind or folder)')
    .option('--name2 <text>', 'What to call the second modality.')
    .option('--mask <file>', 'Analyse where this image is not zero. (default: where every image has data)')
    .option(
      '--surface <mesh>',
      'The mesh that surface maps lie on. Give it once for each hemisphere. (default: one found beside the data)',
      (mesh: string, earlier: string[] | undefined) => [...(earlier ?? []), mesh],
    )
    .optionsGroup('Question (by default, where the modalities correlate):')
    .option('--relative', "Find where the correlation is above or below the mask's own level.")
    .option('--varies-with <column>', 'Find where the correlation rises or falls with this numeric column.')
    .option(
      '--compare-groups <column>',
      "Find where the correlation differs between this column's two groups, or two visits.",
    )
    .option(
      '--compare-levels <a,b>',
      'The two groups to compare, as B minus A. Others are left out. (default: in sorted order)',
      names,
    )
    .optionsGroup('Nuisance covariates:')
    .option(
      '--covariate-table <table>',
      'Covariates, joined by subject ID. Beside 4D files without --volume-ids: one row per volume, in order.',
    )
    .option('--covariates <columns>', 'Columns to adjust for, such as age,sex.', names)
    .option('--categorical <columns>', 'Columns to adjust for whose numbers are codes for categories.', names)
    .option('--site <column>', 'Remove the mean of each site or scanner. Its earlier name, --group, also works.')
    .addOption(new Option('--group <column>').hideHelp())
    .option('--family <column>', 'Subjects with the same value here are related, or are scans of one person.');
}

export function addStudyOptions(command: Command): Command {
  addEverydayOptions(command)
    .optionsGroup(RARE.pairing)
    .option(
      '--pattern1 <pattern>',
      "Where the ID stands in the first folder's paths, such as 'smwp1{id}.nii' or '{id}/stats/con_0001.nii'.",
    )
    .option('--pattern2 <pattern>', 'The same for the second folder. A * stands for any text.')
    .option('--volume-ids <file>', 'With 4D files: the subject ID of each volume, one per line.')
    .option('--id-column <column>', "The covariate table's subject IDs. (default: a column named like an ID)")
    .option('--drop-missing', 'Leave out the subjects who lack a covariate or, in a subjects table, an image.')
    .optionsGroup(RARE.images)
    .option('--resample', 'Bring images and the mask to the grid of the modality with the larger voxels.')
    .option('--flip-analyze', 'Read Analyze 7.5 images as running from left to right. (default: right to left)')
    .addOption(
      new Option(
        '--zeros <meaning>',
        'What zeros within the mask are. (default: missing where both images lack a place that others have)',
      ).choices(ZERO_CHOICES),
    )
    .option(
      '--min-coverage <share>',
      'Analyse each place on the subjects who have data there, if they are at least this share. (default: 1)',
      share,
    )
    .optionsGroup(RARE.adjusting)
    .option('--curved <columns>', 'Numeric columns to adjust for by a spline, and not by a straight line.', names)
    .option('--adjust-global', "Adjust for each subject's mean over the mask, in both modalities.")
    .option(
      '--covariate-image <path>',
      'A third image per subject to adjust each voxel for, such as grey matter: a folder or a 4D file.',
    )
    .option('--covariate-kind <text>', 'As --kind1, for the covariate images.')
    .option('--covariate-pattern <pattern>', 'As --pattern1, for the covariate images.')
    .option('--covariate-name <text>', 'What to call the covariate image.')
    .optionsGroup(RARE.comparisons)
    .option('--regions-of-interest <names>', "Correct the atlas regions' p-values over these ROIs alone.", names)
    .option(
      '--comparisons <count>',
      'How many pairs of groups you compare in all. The correction then covers them all.',
      count,
    )
    .optionsGroup(RARE.atlas);
  return addAtlasOptions(command, 'AAL, in MNI space').optionsGroup('Options:');
}

function givenPair(first?: string, second?: string): [string | null, string | null] | undefined {
  return (first ?? second) === undefined ? undefined : [first ?? null, second ?? null];
}

function requirePattern(flag: string, pattern?: string): void {
  const fault = pattern === undefined ? undefined : patternFault(pattern);
  if (!fault) return;
  const remedy = 'Put single quotes around it, so that the shell leaves it alone.';
  throw new InputError({ cause: `${flag} is "${pattern}". ${fault}`, remedy });
}

function covariateImageFrom(options: StudyOptions): Pick<StudySource, 'covariateImage'> {
  const { covariateImage: path, covariateKind: kind, covariatePattern: pattern } = options;
  requirePattern('--covariate-pattern', pattern);
  if (path !== undefined) return { covariateImage: { path, kind, pattern } };
  if ((kind ?? pattern) === undefined) return {};
  const cause = '--covariate-kind and --covariate-pattern choose among the images of a folder.';
  throw new InputError({ cause, remedy: 'Give one with --covariate-image.' });
}

function sourceFrom(options: StudyOptions): StudySource {
  const { subjects, image1, image2, covariateTable: table, idColumn, volumeIds } = options;
  const [kinds, patterns] = [givenPair(options.kind1, options.kind2), givenPair(options.pattern1, options.pattern2)];
  requirePattern('--pattern1', options.pattern1);
  requirePattern('--pattern2', options.pattern2);
  const third = covariateImageFrom(options);
  if (idColumn !== undefined && table === undefined)
    throw new InputError({
      cause: '--id-column names a column of the covariate table.',
      remedy: 'Give one with --covariate-table.',
    });
  if (subjects !== undefined && (image1 ?? image2 ?? volumeIds ?? kinds ?? patterns) === undefined)
    return { subjects, table, idColumn, ...third };
  if (subjects === undefined && image1 !== undefined && image2 !== undefined)
    return { stacks: [image1, image2], table, idColumn, volumeIds, kinds, patterns, ...third };
  throw new InputError({
    cause: 'The images must be given in exactly one way.',
    remedy: 'Use --subjects TABLE, or --image1 and --image2 with a folder or a 4D file each.',
  });
}

export async function designFrom(installation: Installation, options: StudyOptions): Promise<DesignedStudy> {
  const atlas = atlasFrom(options);
  const designed = await designStudy(installation, sourceFrom(options), {
    ...options,
    group: options.site ?? options.group,
    modalityNames: [options.name1, options.name2],
  });
  if (!atlas) return designed;
  // A fault in the atlas is better found before the images are read, or a job has waited in a queue.
  if (!designed.design.surfaces) await withPool(installation, { threads: 1 }, (pool) => readOwnAtlas(pool, atlas));
  return { ...designed, design: { ...designed.design, atlas } };
}
