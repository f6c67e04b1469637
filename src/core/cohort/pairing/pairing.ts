import type { DataSetup, FoundImage, Modality, PairingRow } from '../../../contract/project/project';
import type { ImageRef } from '../../../contract/study/study';
import { identifySubjects } from './identify';
import { imagesInUse, kindChoice } from './kinds';
import { fileName, matchIds } from './subject-ids';

export const BY_ID = new Intl.Collator('en', { numeric: true });

export function imageKey({ path, volume }: ImageRef): string {
  return `${volume} ${path}`;
}

export function sameImage(one: ImageRef | null, other: ImageRef | null): boolean {
  return one !== null && other !== null && one.path === other.path && one.volume === other.volume;
}

/** The volumes of one 4D file. */
export function isStack({ images }: Modality): boolean {
  return images.length > 0 && images.every(({ path, volume }) => volume !== null && path === images[0].path);
}

export function describeImage({ path, volume }: ImageRef): string {
  return fileName(path) + (volume === null ? '' : `, volume ${volume + 1}`);
}

/** Pairs by ID. Only two 4D files of one length, neither with IDs, are paired by order. */
function pairImages(modalities: [Modality, Modality]): PairingRow[] {
  const [first, second] = modalities.map(imagesInUse);
  const row = (id: string, pair: (FoundImage | null)[], matchedBy: PairingRow['matchedBy']): PairingRow => {
    const [one, other] = pair.map((image) => image && { path: image.path, volume: image.volume });
    return { id, images: [one, other], matchedBy, included: true };
  };
  const unnamed = [first, second].some((images) => images.every(({ id }) => id === null));
  if (modalities.every(isStack) && first.length === second.length && unnamed) {
    // Not a bare number, which a covariate table's IDs could match by accident.
    return first.map((image, index) =>
      row(image.id ?? second[index].id ?? `volume ${index + 1}`, [image, second[index]], 'order'),
    );
  }
  const matches = matchIds(
    first.map(({ id }) => id),
    second.map(({ id }) => id),
  );
  const taken = new Set(matches.map((match) => match?.index));
  const nameOf = (image: FoundImage): string => image.id ?? describeImage(image);
  return [
    ...first.map((image, index) => {
      const match = matches[index];
      return row(nameOf(image), [image, match && second[match.index]], match?.exact === false ? 'similar-id' : 'id');
    }),
    ...second.flatMap((image, index) => (taken.has(index) ? [] : [row(nameOf(image), [null, image], 'id')])),
  ].sort((one, other) => BY_ID.compare(one.id, other.id));
}

/** Reads the IDs and pairs by them. `tableIds` is the covariate table's column of IDs, if there is one. */
export function pairSubjects(
  given: [Modality, Modality],
  tableIds: string[] = [],
): Pick<DataSetup, 'modalities' | 'rows' | 'doubt'> {
  const { modalities, doubt } = identifySubjects(given, tableIds);
  // A kind that has yet to be chosen may settle the doubt.
  const open = modalities.some((modality) => kindChoice(modality).open !== null);
  return { modalities, rows: doubt ? [] : pairImages(modalities), doubt: doubt && !open ? doubt : undefined };
}

/** Changes one row by hand. An image that it takes leaves its old row, and one that it gives up becomes unmatched. */
export function editRow(rows: PairingRow[], index: number, id: string, images: PairingRow['images']): PairingRow[] {
  const edited = rows.map((row, at): PairingRow => {
    if (at === index) return { ...row, id, images, matchedBy: 'hand' };
    const [one, other] = row.images.map((image, modality) => (sameImage(image, images[modality]) ? null : image));
    return { ...row, images: [one, other] };
  });
  const freed = rows[index].images.flatMap((image, modality): PairingRow[] =>
    image === null || sameImage(image, images[modality])
      ? []
      : [
          {
            id: describeImage(image),
            images: modality === 0 ? [image, null] : [null, image],
            matchedBy: 'hand',
            included: true,
          },
        ],
  );
  return [...edited, ...freed].filter((row) => row.images.some(Boolean));
}
