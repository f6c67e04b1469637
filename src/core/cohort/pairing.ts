import type { FoundImage, Modality, PairingRow } from '../../contract/project';
import type { ImageRef } from '../../contract/study';
import { fileName, matchIds, subjectIds, withoutSharedFolders } from './subject-ids';

export function identifyImages(images: ImageRef[]): FoundImage[] {
  const ids = subjectIds(images.map(({ path }) => path));
  return images.map((image, index) => ({ ...image, id: image.volume === null ? ids[index] : null }));
}

export function sameImage(one: ImageRef | null, other: ImageRef | null): boolean {
  return one !== null && other !== null && one.path === other.path && one.volume === other.volume;
}

export function isStack({ images }: Modality): boolean {
  return images.length > 0 && images.every(({ volume }) => volume !== null);
}

function kindsOf(images: FoundImage[]): (string | null)[] {
  const paths = withoutSharedFolders(images.map(({ path }) => path));
  return images.map(({ id }, index) => (id === null ? null : paths[index].replaceAll(id, '*')));
}

/** Where most subjects have several images, such as two contrasts, the patterns to choose between. */
export function imageKinds(modality: Modality): { kind: string; count: number }[] {
  const ids = modality.images.flatMap(({ id }) => id ?? []);
  if (isStack(modality) || ids.length < 1.5 * new Set(ids).size) return [];
  const counts = new Map<string, number>();
  for (const kind of kindsOf(modality.images)) if (kind !== null) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts]
    .flatMap(([kind, count]) => (count > 1 ? [{ kind, count }] : []))
    .sort((one, other) => other.count - one.count);
}

/** The images on offer for pairing: none while the user has yet to choose their kind. */
export function imagesInUse(modality: Modality): FoundImage[] {
  if (imageKinds(modality).length === 0) return modality.images;
  const kinds = kindsOf(modality.images);
  return modality.images.filter((_, index) => modality.kind !== null && kinds[index] === modality.kind);
}

export function describeImage({ path, volume }: ImageRef): string {
  return fileName(path) + (volume === null ? '' : `, volume ${volume + 1}`);
}

/** Pairs by ID. Only two 4D files of one length, neither with IDs, are paired by order. */
export function pairImages(modalities: [Modality, Modality]): PairingRow[] {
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
  ].sort((one, other) => one.id.localeCompare(other.id, 'en', { numeric: true }));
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
