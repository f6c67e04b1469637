// What to call two modalities that the user has not named.
import type { Modality } from '../../../contract/project/project';
import { DEFAULT_MODALITY_NAMES } from '../../../contract/study/study';
import { withoutImageExtension } from '../../formats/image-names';
import { imagesInUse, kindChoice } from './kinds';
import { fileName, sharedFolder } from './subject-ids';

const LONGEST = 24;

/** zALFFMap from zALFFMap_*.nii, and alff from a BIDS name with stat-alff. */
function fromKind(modality: Modality): string {
  if (modality.kind === null) return '';
  const [image] = imagesInUse(modality);
  const kind = kindChoice(modality).kinds.find(({ images }) => images.includes(image))?.name ?? '';
  const typed = !/[*/\\]/.test(modality.kind);
  const stem = withoutImageExtension(typed ? modality.kind : fileName(kind));
  const bids = /(?:^|_)stat-([a-z0-9]+)/i.exec(stem)?.[1];
  const words = stem.split(/[*_ ]+/).filter((word) => word && (typed || !/^[a-z]+-/.test(word)));
  const name = bids ?? (words.join('_').length > LONGEST ? words.slice(-2) : words).join('_');
  return name.replace(/^[-.]+|[-.]+$/g, '');
}

/** Nothing for a 4D file or a subjects table, or where a single subject's own folder would be named. */
function fromFolder({ images }: Modality): string {
  const people = new Set(images.flatMap(({ id, form }) => (form === undefined ? [] : id)));
  return people.size < 2 ? '' : fileName(sharedFolder(images.map(({ path }) => path))).replace(/:$/, '');
}

/** From the chosen kinds, else the folders, as long as the two names differ. */
export function suggestedNames(modalities: [Modality, Modality]): [string, string] {
  const folders = modalities.map(fromFolder);
  const kinds = modalities.map((modality, at) => fromKind(modality) || folders[at]);
  const names = [kinds, folders].find(([first, second]) => first !== second) ?? ['', ''];
  return [names[0] || DEFAULT_MODALITY_NAMES[0], names[1] || DEFAULT_MODALITY_NAMES[1]];
}
