import pMap from 'p-map';
import type { InputFile } from '../contract/run';
import { pulse, type Signals } from '../contract/signals';
import type { StudyDesign } from '../contract/study';
import { assembleStudy } from '../core/study/assemble';
import { ImageCollector } from '../core/study/collector';
import { prepareAdjustment } from '../core/study/covariates';
import type { Study } from '../core/study/study';
import { imagesByFile, inspectImages, readStudyFile } from './study-images';

export interface LoadedStudy {
  study: Study;
  inputs: InputFile[];
}

/** Decompression runs on other threads, so a few files at once keep this one busy. */
const FILES_AT_ONCE = 3;

export { imagesByFile };

/** Reads and checks a whole study in memory. For one of any size, see `withStudy`. */
export async function loadStudy({ design, signals }: { design: StudyDesign; signals: Signals }): Promise<LoadedStudy> {
  const adjustment = prepareAdjustment(design);
  const inspection = await inspectImages(design);
  const collector = new ImageCollector(inspection.first, inspection.mask, design.subjects.length);
  const inputs = await pMap(
    imagesByFile(design),
    async ([file, uses]) => {
      const sha256 = await readStudyFile(inspection, file, uses, (image, volume) => {
        collector.add(image, volume);
        pulse(signals, 0.4 / design.subjects.length);
      });
      return { path: file, sha256 };
    },
    { concurrency: FILES_AT_ONCE },
  );
  return {
    study: assembleStudy(design, collector, adjustment, inspection.problems),
    inputs: [...inputs, ...inspection.maskInputs],
  };
}
