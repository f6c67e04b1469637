import type { Mask } from '../../../contract/study/space';
import { pieceAt, pieceStarts } from '../surface/surface';
import type { Labelling } from './atlas';

/** CIFTI's CORTEX_LEFT is "Left cortex". */
export function structureTitle(structure: string | null): string {
  const words = (structure ?? 'surface').toLowerCase().replace(/^(.*)_(left|right)$/, '$2 $1');
  return words[0].toUpperCase() + words.slice(1).replaceAll('_', ' ');
}

/** What names the places of a surface without an atlas. Null for a volume, or a single mesh. */
export function structureLabelling({ surface, voxels }: Mask): Labelling | null {
  if (!surface || surface.pieces.length === 1) return null;
  const starts = pieceStarts(surface);
  return {
    atlas: 'of hemispheres and structures',
    labels: voxels.map((site) => pieceAt(starts, site) + 1),
    regionNames: new Map(surface.pieces.map(({ structure }, at) => [at + 1, structureTitle(structure)])),
  };
}
