// Why the command line cannot pair two folders, and the flags that would.
import { InputError } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { DataSetup, Modality, PairingDoubt } from '../../contract/project/project';
import { spread } from '../../core/cohort/lists';
import { imagesInUse, kindChoice } from '../../core/cohort/pairing/kinds';
import { withoutSharedFolders } from '../../core/cohort/pairing/subject-ids';
import { isPaired } from '../../core/cohort/tables/join';

const BY_TABLE = 'pair the files in a table and give it with --subjects';

function examples({ images }: Modality): string {
  return listed(spread(withoutSharedFolders(images.map(({ path }) => path)), 3));
}

function requireImages(modality: Modality, file: string, number: number): void {
  const { kinds, open } = kindChoice(modality);
  const { images, pattern, kind } = modality;
  if (pattern !== undefined && images.every(({ id }) => id === null)) {
    const cause = `No image fits the pattern "${pattern}". The images have paths such as ${examples(modality)}.`;
    throw new InputError({ file, cause, remedy: `Correct --pattern${number}.` });
  }
  if (open === null || kinds.length === 0) return;
  const names = listed(
    kinds.map(({ name }) => name),
    20,
  );
  const cause =
    open === 'none'
      ? `No subject has an image of the kind "${kind}". There ${kinds.length > 1 ? 'are' : 'is'} ${names}.`
      : `The subjects have several images each: ${names}.`;
  throw new InputError({ file, cause, remedy: `Name one, or a part of it that no other has, with --kind${number}.` });
}

function describeOffer({ patterns, pairs, examples: shown }: PairingDoubt['offers'][number]): string {
  const flags = patterns.flatMap((pattern, at) => (pattern === null ? [] : `--pattern${at + 1} '${pattern}'`));
  const lines = shown.map(({ id, images }) => `\n    ${id}: ${images.join(' with ')}`);
  return `\n  ${flags.join(' ')} pairs ${counted(pairs, 'subject')}, such as${lines.join('')}`;
}

/** `folders` are the two that the user named. */
export function requirePaired({ modalities, rows, doubt }: DataSetup, folders: [string, string]): void {
  modalities.forEach((modality, at) => requireImages(modality, folders[at], at + 1));
  if (doubt) {
    const which = doubt.offers.length > 1 ? 'Add the flags of the right one' : 'If that is right, add those flags';
    const remedy = doubt.byPosition
      ? `Please ${BY_TABLE}.${doubt.offers.length > 0 ? ' Add the flags above only if every number is that ID.' : ''}`
      : `${which}, or else ${BY_TABLE}.`;
    throw new InputError({ cause: `${doubt.cause}${doubt.offers.map(describeOffer).join('')}\n`, remedy });
  }
  if (rows.some(isPaired)) return;
  const [these, those] = modalities.map((modality) => {
    const ids = imagesInUse(modality).flatMap(({ id }) => id ?? []);
    return ids.length > 0 ? listed(ids, 3) : `not to be found in ${examples(modality)}`;
  });
  throw new InputError({
    file: folders[1],
    cause: `No subject is in both modalities with one image each. The IDs are ${these} in the first, and ${those} in the second.`,
    remedy: `Say where the ID stands with --pattern1 and --pattern2, as in 'smwp1{id}.nii', or ${BY_TABLE}.`,
  });
}
