// From a design's files to volumes on the study's grid.
import { pMapIterable } from 'p-map';
import { fromOutcome, InputError, toOutcome, type Problem } from '../../contract/common/problem';
import type { Grid, Volume } from '../../contract/study/space';
import type { ImageChoices, StudyDesign } from '../../contract/study/study';
import { mirroredGrid } from '../../core/formats/analyze/analyze';
import { requireOneSide } from '../../core/formats/hemispheres';
import type { ImageHeader } from '../../core/formats/image-header';
import { wholeLabels } from '../../core/space/atlas/labels';
import { resample, resampleByMeans } from '../../core/space/volume/resample';
import type { NamedImage } from '../../core/study/collector';
import { commonGrid, sameVoxels } from '../../core/study/common-grid';
import { orientationProblems, requireVolumes } from '../../core/study/header-checks';
import { studyImages } from '../../core/study/image-numbers';
import { readAllVolumes, readImageHeader, readVolume } from './image-file';
import type { Inspection } from './inspection';
import { inspectSurface, readSurfaceMaps } from './surface-images';

export type { Inspection };

const HEADERS_AT_ONCE = 16;

/** One image, by its number in the study, and its place in a file. */
export interface ImageUse {
  image: number;
  volume: number | null;
}

export function imagesByFile(design: StudyDesign): Map<string, ImageUse[]> {
  const files = new Map<string, ImageUse[]>();
  studyImages(design).forEach(({ path, volume }, image) => {
    const uses = files.get(path) ?? [];
    uses.push({ image, volume });
    files.set(path, uses);
  });
  return files;
}

/** Of several faulty files, the first in the study's order is reported. */
async function readHeaders(design: StudyDesign): Promise<Map<string, ImageHeader>> {
  const wanted = [...imagesByFile(design)].map(([file, uses]) => ({ file, volumes: uses.map(({ volume }) => volume) }));
  if (design.mask !== null) wanted.push({ file: design.mask, volumes: [null] });
  const outcomes = pMapIterable(
    wanted,
    ({ file, volumes }) =>
      toOutcome(async () => {
        const header = await readImageHeader(file);
        requireVolumes(file, header, volumes);
        return [file, header] as const;
      }),
    { concurrency: HEADERS_AT_ONCE },
  );
  const headers = new Map<string, ImageHeader>();
  for await (const outcome of outcomes) headers.set(...fromOutcome(outcome));
  return headers;
}

function imageOnGrid(volume: Volume, grid: Grid, { earlierReading }: Inspection['choices']): Volume {
  if (sameVoxels(grid, volume.grid)) return volume;
  return earlierReading ? resample(volume, grid, 'trilinear') : resampleByMeans(volume, grid);
}

async function readMask(
  file: string,
  grid: Grid,
  choices: ImageChoices,
): Promise<Pick<Inspection, 'mask' | 'maskInputs' | 'problems'>> {
  const volumes: Volume[] = [];
  const sha256 = await readAllVolumes(file, (volume) => volumes.push(volume), choices);
  const isEmpty = ({ values }: Volume): boolean => !values.some(Boolean);
  // A scale factor can store a mask's 0 as 0.00002, which would put the whole image inside it.
  const rounded = wholeLabels(volumes[0]);
  const given = rounded && !isEmpty(rounded) ? rounded : volumes[0];
  const mask = { ...(sameVoxels(grid, given.grid) ? given : resample(given, grid, 'nearest')), file };
  if (isEmpty(mask) && !isEmpty(given)) {
    const cause = "The mask is empty on the images' grid: it covers none of their voxels.";
    throw new InputError({ file, cause, remedy: 'Choose a mask in the same space as the images.' });
  }
  const fractions: Problem = {
    severity: 'warning',
    file,
    cause: 'The mask holds fractions, as a probability map does. Every voxel that is not zero is analysed.',
    remedy: 'If you meant only the likely voxels, threshold it first.',
  };
  return { mask, maskInputs: [{ path: file, sha256 }], problems: given === rounded ? [] : [fractions] };
}

/** The cheap checks, so that most faults are reported before any long read. */
export async function inspectImages(design: StudyDesign): Promise<Inspection> {
  if (design.surfaces?.length === 1) requireOneSide(studyImages(design).map(({ path }) => path));
  if (design.surfaces) return inspectSurface(design.subjects[0].images[0], design.surfaces, design.mask);
  const choices = { resample: design.resample, flipAnalyze: design.flipAnalyze, earlierReading: design.earlierReading };
  const headers = await readHeaders(design);
  const gridOf = ({ grid, sideAssumed }: ImageHeader): Grid =>
    choices.flipAnalyze && sideAssumed ? mirroredGrid(grid) : grid;
  const { grid, problems } = commonGrid(design, new Map([...headers].map(([file, header]) => [file, gridOf(header)])));
  const masking =
    design.mask === null ? { mask: null, maskInputs: [], problems: [] } : await readMask(design.mask, grid, choices);
  const [{ path, volume }] = design.subjects[0].images;
  return {
    ...masking,
    first: { ...imageOnGrid(await readVolume(path, volume ?? 0, choices), grid, choices), file: path },
    problems: [...orientationProblems(headers, choices.flipAnalyze), ...problems, ...masking.problems],
    choices,
  };
}

/** Streams the images that one file holds, on the study's grid, and gives its SHA-256. */
export function readStudyFile(
  { first, choices }: Inspection,
  file: string,
  uses: ImageUse[],
  onImage: (image: number, volume: NamedImage) => void,
): Promise<string> {
  if (first.surface) {
    const volumes = uses.map(({ volume }) => volume);
    return readSurfaceMaps(first.surface, file, volumes, (volume, at) => onImage(uses[at].image, volume));
  }
  const imagesAt: (number[] | undefined)[] = [];
  for (const { image, volume } of uses) (imagesAt[volume ?? 0] ??= []).push(image);
  const handOut = (stored: Volume, index: number): void => {
    const images = imagesAt[index];
    if (!images) return;
    const volume = { ...(choices.resample ? imageOnGrid(stored, first.grid, choices) : stored), file };
    for (const image of images) onImage(image, volume);
  };
  return readAllVolumes(file, handOut, choices);
}
