import type { Command } from 'commander';
import { InputError } from '../contract/problem';
import { DEFAULT_MODALITY_NAMES, type StudySource } from '../contract/study';
import type { Installation } from '../main/services/installation';
import { designStudy, type DesignedStudy, type StudyChoices } from '../main/services/study-source';

export interface StudyOptions extends Omit<StudyChoices, 'modalityNames'> {
  subjects?: string;
  image1?: string;
  image2?: string;
  covariateTable?: string;
  name1: string;
  name2: string;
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

export function addStudyOptions(command: Command): Command {
  return command
    .option(
      '--subjects <table>',
      'A table with the columns id, image1, image2 and any covariates. Paths are relative to it.',
    )
    .option('--image1 <4D>', 'The first modality, one volume per subject.')
    .option('--image2 <4D>', 'The second modality, with the subjects in the same order.')
    .option('--covariate-table <table>', 'With 4D files: covariates, one row per volume, in the same order.')
    .option('--mask <file>', 'Analyse where this image is not zero. (default: where every image has data)')
    .option('--covariates <columns>', 'Columns to adjust for, such as age,sex.', names)
    .option('--categorical <columns>', 'Columns to adjust for whose numbers are codes, such as site.', names)
    .option('--group <column>', "Permute subjects only within the groups of this column, and remove the groups' means.")
    .option('--name1 <text>', 'What to call the first modality.', DEFAULT_MODALITY_NAMES[0])
    .option('--name2 <text>', 'What to call the second modality.', DEFAULT_MODALITY_NAMES[1]);
}

function sourceFrom({ subjects, image1, image2, covariateTable }: StudyOptions): StudySource {
  if (subjects !== undefined && (image1 ?? image2 ?? covariateTable) === undefined) return { subjects };
  if (subjects === undefined && image1 !== undefined && image2 !== undefined)
    return { stacks: [image1, image2], table: covariateTable };
  throw new InputError({
    cause: 'The images must be given in exactly one way.',
    remedy: 'Use --subjects TABLE, or --image1 and --image2 (with --covariate-table for covariates).',
  });
}

export function designFrom(installation: Installation, options: StudyOptions): Promise<DesignedStudy> {
  return designStudy(installation, sourceFrom(options), { ...options, modalityNames: [options.name1, options.name2] });
}
