// Carries what the user paired or left out by hand over to a new pairing.
import type { DataSetup, PairingRow } from '../../../contract/project/project';
import { imagesInUse } from './kinds';
import { BY_ID, imageKey } from './pairing';

type Pairing = Pick<DataSetup, 'modalities' | 'rows' | 'doubt' | 'setAside'>;

const isWhole = ({ images }: PairingRow): boolean => images.every(Boolean);

function keeping(row: PairingRow, keeps: (key: string, modality: number) => boolean): PairingRow {
  const [first, second] = row.images.map((image, modality) =>
    image && keeps(imageKey(image), modality) ? image : null,
  );
  return { ...row, images: [first, second] };
}

/**
 * A pair made by hand holds its images, whatever their names say. If one of them has gone, the other stays unmatched,
 * since the user has said that its namesake is not its partner.
 */
function withHandPairs(fresh: Pairing, { rows, setAside = [] }: Pairing): Required<Pick<Pairing, 'rows' | 'setAside'>> {
  const present = fresh.modalities.map((modality) => new Set(fresh.doubt ? [] : imagesInUse(modality).map(imageKey)));
  const taken = [new Set<string>(), new Set<string>()];
  const [kept, waiting]: PairingRow[][] = [[], []];
  for (const row of [...rows.filter(isWhole), ...setAside, ...rows.filter((other) => !isWhole(other))]) {
    const isTaken = row.images.some((image, modality) => image && taken[modality].has(imageKey(image)));
    if (row.matchedBy !== 'hand' || isTaken) continue;
    row.images.forEach((image, modality) => image && taken[modality].add(imageKey(image)));
    const own = keeping(row, (key, modality) => present[modality].has(key));
    kept.push(own);
    if (own.images.some((image, modality) => image !== row.images[modality])) waiting.push(row);
  }
  const others = fresh.rows.map((row) => keeping(row, (key, modality) => !taken[modality].has(key)));
  return { rows: [...others, ...kept].filter(({ images }) => images.some(Boolean)), setAside: waiting };
}

/** A subject is known by their ID, or by a file of their own. */
function marksOf({ id, images }: PairingRow): string[] {
  return [`id ${id}`, ...images.flatMap((image) => (image?.volume === null ? image.path : []))];
}

export function withManualChoices(fresh: Pairing, before: Pairing): Pairing {
  const byHand = withHandPairs(fresh, before);
  const leftOut = [...(before.setAside ?? []), ...before.rows].filter(
    (row) => !row.included && row.matchedBy !== 'hand',
  );
  const byMark = new Map(leftOut.flatMap((row) => marksOf(row).map((mark) => [mark, row] as const)));
  const rows = byHand.rows.map((row) => {
    const [byId, ...byFile] = marksOf(row).map((mark) => byMark.get(mark));
    const earlier = row.matchedBy === 'hand' ? undefined : (byId ?? (byFile.every(Boolean) ? byFile.at(0) : undefined));
    return earlier ? { ...row, included: false, ...(earlier.untilComplete && { untilComplete: true }) } : row;
  });
  const applied = new Set(rows.filter(({ included }) => !included).flatMap(marksOf));
  const setAside = [...byHand.setAside, ...leftOut.filter((row) => !marksOf(row).some((mark) => applied.has(mark)))];
  if (rows.some(({ matchedBy }) => matchedBy === 'hand')) rows.sort((one, other) => BY_ID.compare(one.id, other.id));
  return { ...fresh, rows, setAside: setAside.length > 0 ? setAside : undefined };
}
