// A map's files, in the family of the images that it came from.
import type { Grid, Mask, Surface, VoxelArray } from '../../../contract/study/space';
import { encodeDscalar } from '../../formats/cifti/write';
import { encodeGiftiMesh, encodeGiftiValues } from '../../formats/gifti/write';
import { encodeNifti } from '../../formats/nifti/write';
import { hemisphereOf } from '../../formats/surface-file';
import { pieceStarts, sheetsOf } from '../../space/surface/surface';
import { unmasker, wholeMap } from '../../space/values';

type Written = [path: string, content: Uint8Array][];

function sideInfix(structure: string | null): string {
  const side = hemisphereOf(structure);
  return side ? `.${side[0].toUpperCase()}` : '';
}

/** Of the files from which a map on this surface is read back. */
export function surfaceEndings({ pieces, cifti }: Surface): string[] {
  return cifti ? ['.dscalar.nii'] : pieces.map(({ structure }) => `${sideInfix(structure)}.func.gii`);
}

function surfaceFiles(surface: Surface, name: string, row: Float32Array): Written {
  const [{ pieces, cifti }, starts] = [surface, pieceStarts(surface)];
  const isCortexOnly = pieces.every(({ kind }) => kind === 'mesh');
  const bySide: Written = (isCortexOnly ? pieces : []).map(({ structure }, at) => [
    `maps/${name}${sideInfix(structure)}.func.gii`,
    encodeGiftiValues([{ name, values: row.subarray(starts[at], starts[at + 1]) }], structure),
  ]);
  if (!cifti) return bySide;
  const values = cifti.flatMap(({ kind, indices }, at) =>
    Array.from(indices, (index, place) => row[starts[at] + (kind === 'vertices' ? index : place)]),
  );
  return [[`maps/${name}.dscalar.nii`, encodeDscalar([{ name, values: Float32Array.from(values) }], cifti)], ...bySide];
}

/** A file whose name ends in .gz is not yet compressed. `grid` is the first image's own. */
export function mapWriter(mask: Mask, grid?: Grid): (name: string, map: VoxelArray) => Written {
  if (mask.surface) return (name, map) => surfaceFiles(mask.surface, name, wholeMap(mask, map));
  const whole = unmasker(mask, grid ?? mask.grid);
  return (name, map) => [[`maps/${name}.nii.gz`, encodeNifti(whole(map))]];
}

/** A run keeps its meshes beside its maps, so that it opens wherever it goes. */
export function meshFiles({ surface }: Mask): Written {
  return (surface ? sheetsOf(surface) : []).map((sheet) => [
    `maps/mesh${sideInfix(sheet.structure)}.surf.gii`,
    encodeGiftiMesh({ ...sheet, geometry: null }),
  ]);
}
