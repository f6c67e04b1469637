import { DEFAULT_MODALITY_NAMES } from '../../src/contract/study/study';
import { prepareAdjustment } from '../../src/core/design/covariates';
import { indicesWhere } from '../../src/core/numeric/arrays';
import { withHeap } from '../../src/core/numeric/heap';
import { Random } from '../../src/core/numeric/random';
import { gather } from '../../src/core/space/values';
import { gaussianSmoother } from '../../src/core/space/volume/smoothing';
import { createStack, stackRows } from '../../src/core/study/image-stack';
import { standardiseStacks, studyInMemory } from '../../src/core/study/in-memory';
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

function stackOf(maps) {
  const stack = createStack(maps.length, maps[0].length);
  stackRows(stack).forEach((row, subject) => row.set(maps[subject]));
  return stack;
}

/** A study straight from arrays, as a simulation makes one. `inside` marks the voxels of its mask. */
export function studyOf(grid, pairs, design = designOf(pairs.length), inside = null) {
  const voxels = indicesWhere(pairs[0][0].length, (voxel) => !inside || inside[voxel] > 0);
  const stacks = [0, 1].map((modality) => stackOf(pairs.map((pair) => gather(pair[modality], voxels))));
  return studyInMemory({ grid, voxels }, stacks, prepareAdjustment(design));
}

/** The study of these pairs, adjusted for a third map per subject. */
export function withThirdImage(study, pairs, thirds) {
  const { mask, projection, summary } = study;
  const stacks = [pairs.map(([one]) => one), pairs.map(([, other]) => other), thirds].map((maps) =>
    stackOf(maps.map((map) => gather(map, mask.voxels))),
  );
  const [first, second, thirdImage] = standardiseStacks(stacks, projection);
  return { ...study, images: [first, second], thirdImage, summary: { ...summary, covariateImage: { unadjusted: 0 } } };
}
