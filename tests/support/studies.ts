import { DEFAULT_MODALITY_NAMES } from '../../src/contract/study';
import { prepareAdjustment } from '../../src/core/cohort/covariates';
import { withHeap } from '../../src/core/numeric/heap';
import { Random } from '../../src/core/numeric/random';
import { gaussianSmoother } from '../../src/core/space/smoothing';
import { assembleStudy } from '../../src/core/study/assemble';
import { ImageCollector } from '../../src/core/study/collector';
import { createStack, stackRows } from '../../src/core/study/image-stack';
import { standardise } from '../../src/core/study/standardise';
import { normals, range } from './numbers';

/** Per subject, two maps of noise. They share `correlation(voxel)` of it. */
export function simulatePairs(mask, { subjects = 30, seed = 1, fwhm = 0, correlation = () => 0 } = {}) {
  const random = new Random(seed);
  const truth = Array.from(mask.voxels, correlation);
  return withHeap(() => {
    const smooth = gaussianSmoother(mask, [fwhm, fwhm, fwhm]);
    return range(subjects).map(() => {
      const [first, own] = [0, 1].map(() => normals(random, truth.length));
      [first, own].forEach(smooth);
      return [first, own.map((value, voxel) => truth[voxel] * first[voxel] + Math.sqrt(1 - truth[voxel] ** 2) * value)];
    });
  });
}

/** `columns` holds a list of cells for each covariate or group. */
export function designOf(subjectCount, columns = {}, changes = {}) {
  const subjects = range(subjectCount).map((subject) => ({
    id: `s${subject + 1}`,
    images: [1, 2].map((modality) => ({ path: `s${subject + 1}_${modality}.nii`, volume: null })),
    values: Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, String(cells[subject])])),
  }));
  const covariates = Object.keys(columns).filter(
    (name) => ![changes.group, changes.family, changes.compareGroups?.column].includes(name),
  );
  return {
    subjects,
    modalityNames: DEFAULT_MODALITY_NAMES,
    mask: null,
    table: 'table.csv',
    covariates,
    categorical: [],
    group: null,
    ...changes,
  };
}

/** A checked study, straight from arrays. */
export function studyOf(grid, pairs, design = designOf(pairs.length), userMask = null) {
  const volumes = pairs
    .flat()
    .map((values, image) => ({ grid, values, file: design.subjects[image >> 1].images[image % 2].path }));
  const collector = new ImageCollector(
    volumes[0],
    userMask && { grid, values: userMask, file: 'mask.nii' },
    pairs.length,
  );
  volumes.forEach((volume, image) => collector.add(image, volume));
  return assembleStudy(design, collector, prepareAdjustment(design), []);
}

/** The study of these pairs, adjusted for a third map per subject. */
export function withThirdImage(study, pairs, thirds) {
  const { mask, projection, summary } = study;
  const [first, second, third] = [pairs.map(([one]) => one), pairs.map(([, other]) => other), thirds].map((maps) => {
    const stack = createStack(maps.length, maps[0].length);
    stackRows(stack).forEach((row, subject) => row.set(maps[subject]));
    return stack;
  });
  const { images } = standardise([first, second], mask.voxels, projection, third);
  const thirdImage = { ...third, rowCount: images[0].rowCount };
  return { ...study, images, thirdImage, summary: { ...summary, covariateImage: { unadjusted: 0 } } };
}
