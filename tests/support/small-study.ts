// Small studies on disk, designed and read in this process.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encodeNifti } from '../../src/core/formats/nifti/write';
import { designStudy } from '../../src/services/inputs/study-source';
import { Installation } from '../../src/services/system/installation';
import { withPool } from '../../src/services/system/pool';
import { withStudy } from '../../src/services/working-copy/with-study';
import { ROOT } from './outside';
import { designOf } from './studies';

const installation = new Installation(ROOT);

/** Writes text, bytes or a volume, with the folders above it. */
export function put(folder, name, content) {
  const file = join(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content.grid ? encodeNifti(content) : content);
  return file;
}

export const design = (source, choices = {}) => designStudy(installation, source, choices);

export const summaryOf = (given) =>
  withPool(installation, { threads: 1 }, (pool) => withStudy(pool, given, async ({ study }) => study.summary));

/** The mask and summary of these arrays, read from files as a user's are. */
export function readPairs(folder, grid, pairs, userMask = null) {
  const given = designOf(pairs.length, {}, { mask: userMask && put(folder, 'mask.nii', { grid, values: userMask }) });
  given.subjects.forEach(({ images }, subject) =>
    images.forEach(
      (image, modality) => (image.path = put(folder, image.path, { grid, values: pairs[subject][modality] })),
    ),
  );
  return withPool(installation, { threads: 1 }, (pool) =>
    withStudy(pool, given, async ({ study: { mask, summary } }) => ({ mask, summary })),
  );
}

export function designOfFiles(pairs, more = {}) {
  return {
    subjects: pairs.map((paths, subject) => ({
      id: `s${subject}`,
      images: paths.map((path) => ({ path, volume: null })),
      values: {},
    })),
    modalityNames: ['PET', 'fMRI'],
    mask: null,
    table: null,
    covariates: [],
    categorical: [],
    group: null,
    ...more,
  };
}

export const causes = (problems, severity) =>
  problems.flatMap((problem) => (problem.severity === (severity ?? problem.severity) ? problem.cause : [])).join('\n');
