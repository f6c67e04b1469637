// From a design's files to volumes on the study's grid.
import type { Problem } from '../contract/problem';
import type { InputFile } from '../contract/run';
import type { StudyDesign } from '../contract/study';
import type { NiftiHeader } from '../core/imaging/nifti-read';
import type { NamedVolume } from '../core/study/collector';
import { orientationProblems, requireVolumes } from '../core/study/header-checks';
import { readAllVolumes, readImageHeader, readVolume } from './image-file';

/** One image (2·subject + modality) and its place in a file. */
export interface ImageUse {
  image: number;
  volume: number | null;
}

/** What the headers, the mask and the first image show. Plain data, so that it can be sent to any worker. */
export interface Inspection {
  first: NamedVolume;
  mask: NamedVolume | null;
  maskInputs: InputFile[];
  problems: Problem[];
}

export function imagesByFile({ subjects }: StudyDesign): Map<string, ImageUse[]> {
  const files = new Map<string, ImageUse[]>();
  subjects
    .flatMap(({ images }) => images)
    .forEach(({ path, volume }, image) => {
      const uses = files.get(path) ?? [];
      uses.push({ image, volume });
      files.set(path, uses);
    });
  return files;
}

/** The cheap checks, so that most faults are reported before any long read. */
export async function inspectImages(design: StudyDesign): Promise<Inspection> {
  const headers = new Map<string, NiftiHeader>();
  const inspect = async (file: string, volumes: (number | null)[]): Promise<void> => {
    const header = await readImageHeader(file);
    requireVolumes(file, header, volumes);
    headers.set(file, header);
  };
  for (const [file, uses] of imagesByFile(design))
    await inspect(
      file,
      uses.map(({ volume }) => volume),
    );

  let mask: NamedVolume | null = null;
  const maskInputs: InputFile[] = [];
  if (design.mask !== null) {
    const file = design.mask;
    await inspect(file, [null]);
    maskInputs.push({ path: file, sha256: await readAllVolumes(file, (volume) => (mask = { ...volume, file })) });
  }
  const [{ path, volume }] = design.subjects[0].images;
  const first = { ...(await readVolume(path, volume ?? 0)), file: path };
  return { first, mask, maskInputs, problems: orientationProblems(headers) };
}

/** Streams the images that one file holds, and gives its SHA-256. */
export function readStudyFile(
  _inspection: Inspection,
  file: string,
  uses: ImageUse[],
  onImage: (image: number, volume: NamedVolume) => void,
): Promise<string> {
  return readAllVolumes(file, (volume, index) => {
    for (const use of uses) if ((use.volume ?? 0) === index) onImage(use.image, { ...volume, file });
  });
}
