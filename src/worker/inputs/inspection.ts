import type { Problem } from '../../contract/common/problem';
import type { InputFile } from '../../contract/run/run';
import type { ImageChoices, StudyDesign } from '../../contract/study/study';
import type { NamedImage } from '../../core/study/collector';

/** What the headers, the mask and the first image show. Plain data, so that it can be sent to any worker. */
export interface Inspection {
  /** The first image, on the study's grid. */
  first: NamedImage;
  mask: NamedImage | null;
  /** The mask's file, and those of any meshes. */
  maskInputs: InputFile[];
  problems: Problem[];
  choices: ImageChoices & Pick<StudyDesign, 'earlierReading'>;
}
