// The one grid on which a study is analysed, chosen from the headers alone.
import { InputError, type Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { Grid } from '../../contract/study/space';
import type { StudyDesign } from '../../contract/study/study';
import { AXES, cornersOf, describeGrid, determinant, sameGrid, spacingOf, transform } from '../space/volume/grid';
import { canonical } from '../space/volume/orientation';
import { voxelsSpanned } from '../space/volume/resample';
import { roleNames } from './image-numbers';

interface Placed {
  file: string;
  grid: Grid;
}

/** Images with the same voxels, named after the first of them. */
interface Group extends Placed {
  count: number;
}

const SPACES: Partial<Record<number, string>> = { 1: 'scanner', 3: 'Talairach', 4: 'MNI' };
/** Past this many grids in a modality, the rest are not compared with each other. */
const MOST_GROUPS = 50;

/** True if the grids hold the same voxels, in whatever order. */
export function sameVoxels(one: Grid, other: Grid): boolean {
  return sameGrid(one, other) || sameGrid(canonical(one).grid, canonical(other).grid);
}

/** Largest first. */
function groupsOf(images: Placed[]): Group[] {
  const groups: Group[] = [];
  for (const image of images) {
    const group = groups.slice(0, MOST_GROUPS).find(({ grid }) => sameVoxels(grid, image.grid));
    if (group) group.count++;
    else groups.push({ ...image, count: 1 });
  }
  return groups.sort((one, other) => other.count - one.count);
}

function overlap(one: Grid, other: Grid): boolean {
  const [first, second] = [one, other].map((grid) => cornersOf(grid.shape).map((at) => transform(grid.affine, at)));
  const margin = Math.max(...spacingOf(one)) / 2;
  return AXES.every((axis) => {
    const [these, those] = [first, second].map((corners) => corners.map((corner) => corner[axis]));
    return Math.min(...these) - margin <= Math.max(...those) && Math.min(...those) <= Math.max(...these) + margin;
  });
}

function requireResampling({ resample }: StudyDesign, strays: Placed[], target: Placed): void {
  const fault = ({ file, grid }: Placed, more: string, remedy: string, offer?: Problem['offer']): InputError => {
    const [here, there] = [grid, target.grid].map((one) => describeGrid(canonical(one).grid));
    const cause = `The grids differ. This image has ${here}, but ${target.file} has ${there}.${more}`;
    return new InputError({ file, cause, remedy, offer });
  };
  for (const stray of strays) {
    if (stray.grid.spaceCode === 0 || target.grid.spaceCode === 0) {
      const remedy = 'Restore the orientation (sform or qform), so that they can be resampled to one grid.';
      throw fault(stray, ' At least one of them does not say where it lies.', remedy);
    }
    if (!overlap(stray.grid, target.grid))
      throw fault(stray, ' They do not overlap.', 'Register all images to one space, such as MNI.');
  }
  if (resample || strays.length === 0) return;
  const remedy = 'If both are registered to one space, such as MNI, add --resample to bring them to one grid.';
  throw fault(strays[0], '', remedy, 'resample');
}

function voxelSides(grid: Grid): string {
  return `${spacingOf(canonical(grid).grid)
    .map((side) => Number(side.toFixed(2)))
    .join(' × ')} mm`;
}

function registrationDoubts(names: string[], groups: Group[][], strays: Placed[], target: Placed): Problem[] {
  const remedy = 'Resampling does not register images. Check that they are aligned.';
  const uneven = groups.flatMap(([, ...others], modality): Problem[] => {
    if (others.length === 0) return [];
    const count = others.reduce((total, group) => total + group.count, 0);
    const cause = `${counted(count, 'image')} of ${names[modality]} had another grid than the rest.`;
    return [{ severity: 'warning', file: others[0].file, cause, remedy }];
  });
  const space = SPACES[target.grid.spaceCode];
  const foreign = strays.find(({ grid }) => space && (SPACES[grid.spaceCode] ?? space) !== space);
  if (!foreign) return uneven;
  const cause = `An image whose header says ${SPACES[foreign.grid.spaceCode]} space was resampled to a grid in ${space} space.`;
  return [...uneven, { severity: 'warning', file: foreign.file, cause, remedy }];
}

/**
 * The usual grid of the modality with the larger voxels, or of the first if they are equal. Going to smaller voxels
 * would add no information, and would make neighbours copies of each other. `grids` holds every file's.
 */
export function commonGrid(design: StudyDesign, grids: Map<string, Grid>): { grid: Grid; problems: Problem[] } {
  const placed = (file: string): Placed[] => {
    const grid = grids.get(file);
    return grid ? [{ file, grid }] : [];
  };
  const names = roleNames(design);
  const groups = names.map((_, role) =>
    groupsOf(
      design.subjects.flatMap(({ images, covariateImage }) => placed((images.at(role) ?? covariateImage)?.path ?? '')),
    ),
  );
  const [[first], [second]] = groups;
  const coarser = Math.abs(determinant(second.grid.affine) / determinant(first.grid.affine)) > 1.01;
  const target = coarser && !sameVoxels(first.grid, second.grid) ? second : first;
  const isStray = ({ grid }: Placed): boolean => !sameVoxels(target.grid, grid);
  const moved = groups.map((list) => list.filter(isStray));
  const mask = design.mask === null ? [] : placed(design.mask).filter(isStray);
  const strays = [...moved.flat(), ...mask];
  requireResampling(design, strays, target);

  const onto = `the ${voxelSides(target.grid)} grid of ${design.modalityNames[target === first ? 0 : 1]}`;
  const sentences = moved.flatMap((list, modality) => {
    const count = list.reduce((total, group) => total + group.count, 0);
    const sides = listed([...new Set(list.map(({ grid }) => voxelSides(grid)))], 3);
    const isAveraged =
      !design.earlierReading && list.some(({ grid }) => voxelsSpanned(grid, target.grid).some((span) => span > 1));
    const how = isAveraged
      ? 'as the mean, over each new voxel, of its trilinear interpolation among the voxels with data'
      : 'by trilinear interpolation among the voxels with data, which smooths slightly';
    return count === 0
      ? []
      : `${names[modality]} (${counted(count, 'image')} of ${sides}) was resampled to ${onto} ${how}.`;
  });
  sentences.push(
    ...mask.map(({ grid }) => `The mask (${voxelSides(grid)}) was resampled to ${onto} by nearest neighbour.`),
  );
  return {
    grid: target.grid,
    problems: [
      ...sentences.map((cause): Problem => ({ severity: 'note', cause, methods: cause })),
      ...registrationDoubts(names, groups, strays, target),
    ],
  };
}
