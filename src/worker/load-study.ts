import pMap from 'p-map';
import type { InputFile } from '../contract/run';
import { pulse, type Signals } from '../contract/signals';
import type { StudyDesign } from '../contract/study';
import type { NiftiHeader } from '../core/imaging/nifti-read';
import { assembleStudy } from '../core/study/assemble';
import { ImageCollector, type NamedVolume } from '../core/study/collector';
import { prepareAdjustment } from '../core/study/covariates';
import { orientationProblems, requireVolumes } from '../core/study/header-checks';
import type { Study } from '../core/study/study';
import { readAllVolumes, readImageHeader, readVolume } from './image-file';

export interface LoadedStudy {
  study: Study;
  inputs: InputFile[];
}

/** Decompression runs on other threads, so a few files at once keep this one busy. */
const FILES_AT_ONCE = 3;

/** For each file, the images (2·subject + modality) that it holds. */
export function imagesByFile({ subjects }: StudyDesign): Map<string, { image: number; volume: number | null }[]> {
  const files = new Map<string, { image: number; volume: number | null }[]>();
  subjects
    .flatMap(({ images }) => images)
    .forEach(({ path, volume }, image) => {
      files.set(path, [...(files.get(path) ?? []), { image, volume }]);
    });
  return files;
}

/** Reads and checks a whole study. Cheap checks come first, so that most faults are reported at once. */
export async function loadStudy({ design, signals }: { design: StudyDesign; signals: Signals }): Promise<LoadedStudy> {
  const adjustment = prepareAdjustment(design);
  const files = imagesByFile(design);
  const headers = new Map<string, NiftiHeader>();
  const inspect = async (file: string, volumes: (number | null)[]): Promise<void> => {
    const header = await readImageHeader(file);
    requireVolumes(file, header, volumes);
    headers.set(file, header);
  };
  for (const [file, uses] of files)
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
  const [first] = design.subjects[0].images;
  const firstVolume = { ...(await readVolume(first.path, first.volume ?? 0)), file: first.path };
  const collector = new ImageCollector(firstVolume, mask, design.subjects.length);

  const inputs = await pMap(
    files,
    async ([file, uses]) => {
      const sha256 = await readAllVolumes(file, (volume, index) => {
        for (const use of uses) {
          if ((use.volume ?? 0) !== index) continue;
          collector.add(use.image, { ...volume, file });
          pulse(signals, 0.4 / design.subjects.length);
        }
      });
      return { path: file, sha256 };
    },
    { concurrency: FILES_AT_ONCE },
  );
  return {
    study: assembleStudy(design, collector, adjustment, orientationProblems(headers)),
    inputs: [...inputs, ...maskInputs],
  };
}
