// CIFTI-2: a NIfTI-2 file whose fifth and sixth dimensions are a matrix, with XML in an extension to say of what.
import { InputError } from '../../../contract/common/problem';
import { counted } from '../../../contract/common/wording';
import { LIMITS } from '../../../contract/study/limits';
import { numbersAt, scaled, viewOf } from '../bytes';
import { damaged, tooLargeToHold, truncatedImage } from '../faults';
import type { Format } from '../format';
import { labelNames } from '../label-table';
import { NIFTI_2 } from '../nifti/layout';
import { layoutOf, readEncoding, type Encoding } from '../nifti/read';
import type { Source } from '../source';
import type { Part } from '../surface-file';
import { attribute, elementsAt, readXml, textAt, type XmlElement } from '../xml';
import { readBrainModels } from './brain-models';

export const CIFTI_EXTENSION = 32;
export const FIRST_EXTENSION_AT = NIFTI_2.headerBytes + 4;
export const INTENT_AT = 504;

/** By what the matrix's two dimensions are. */
const NOT_MAPS = new Map([
  ['SERIES BRAIN_MODELS', 'a dense time series (dtseries)'],
  ['SERIES PARCELS', 'a time series of parcels (ptseries)'],
  ['SCALARS PARCELS', 'a value per parcel (pscalar)'],
  ['BRAIN_MODELS BRAIN_MODELS', 'a dense connectivity matrix (dconn)'],
  ['PARCELS PARCELS', 'a connectivity matrix of parcels (pconn)'],
]);

async function readDescription(source: Source, { dataOffset, littleEndian }: Encoding): Promise<string> {
  const file = source.path;
  const bytes = await source.read(dataOffset);
  if (bytes.length < dataOffset) throw truncatedImage(file);
  const view = viewOf(bytes);
  for (let at = FIRST_EXTENSION_AT; at + 8 <= dataOffset;) {
    const size = view.getInt32(at, littleEndian);
    if (size < 8) break;
    if (view.getInt32(at + 4, littleEndian) === CIFTI_EXTENSION)
      return new TextDecoder().decode(bytes.subarray(at + 8, at + size)).split('\0', 1)[0];
    at += size;
  }
  throw damaged(file, 'it is marked as CIFTI but does not describe its matrix');
}

/** The descriptions of the maps and of the places. Any other kind of matrix is refused by name. */
function denseAxes(root: XmlElement, sizes: number[], file: string): [maps: XmlElement, places: XmlElement] {
  if (parseInt(attribute(root, 'Version') ?? '') === 1) {
    const remedy = 'Convert it with "wb_command -file-convert -cifti-version-convert FILE 2 NEW".';
    throw new InputError({ file, cause: 'This is a CIFTI-1 file.', remedy });
  }
  const [maps, places] = [0, 1].map((dimension) =>
    elementsAt(root, 'Matrix', 'MatrixIndicesMap').find((axis) =>
      attribute(axis, 'AppliesToMatrixDimension')?.split(',').map(Number).includes(dimension),
    ),
  );
  if (!maps || !places) throw damaged(file, 'it does not describe its matrix');
  const kind = [maps, places].map(indexType).join(' ');
  // The HCP writes each contrast as a series of one time point.
  const holdsMaps = /^(SCALARS|LABELS) BRAIN_MODELS$/.test(kind) || (kind === 'SERIES BRAIN_MODELS' && sizes[0] === 1);
  if (holdsMaps && sizes[2] === 1) return [maps, places];
  const held = NOT_MAPS.get(kind) ?? 'a matrix of another kind than dscalar or dlabel';
  const cause = `This CIFTI file holds ${held}, ${counted(sizes[1], 'row')} by ${counted(sizes[0], 'column')}. It is not a subject's map.`;
  const remedy =
    kind === 'SERIES BRAIN_MODELS'
      ? 'If its time points are maps, convert it with "wb_command -cifti-change-mapping FILE ROW NEW.dscalar.nii -scalar".'
      : 'Choose a .dscalar.nii file.';
  throw new InputError({ file, cause, remedy });
}

function indexType(axis: XmlElement): string {
  return (attribute(axis, 'IndicesMapToDataType') ?? '').replace('CIFTI_INDEX_TYPE_', '');
}

/** A study's files list the same places in the same words, which are nearly all of their XML and slow to parse. */
let lastPlaces: { listing: string; rowCount: number; parts: Part[] } | undefined;

function readAxes(xml: string, sizes: number[], file: string): { mapAxis: XmlElement; parts: Part[] } {
  const [rowCount, type] = [sizes[1], xml.indexOf('CIFTI_INDEX_TYPE_BRAIN_MODELS')];
  const [from, to] = [xml.indexOf('>', type) + 1, xml.indexOf('</MatrixIndicesMap', type)];
  const listing = xml.slice(from, to);
  const known = lastPlaces?.listing === listing && lastPlaces.rowCount === rowCount ? lastPlaces.parts : null;
  const [mapAxis, placeAxis] = denseAxes(readXml(known ? xml.slice(0, from) + xml.slice(to) : xml, file), sizes, file);
  const parts = known ?? readBrainModels(placeAxis, rowCount, file);
  if (listing.includes('<BrainModel')) lastPlaces = { listing, rowCount, parts };
  return { mapAxis, parts };
}

export const cifti: Format = {
  owns({ start }) {
    if (layoutOf(start) !== NIFTI_2 || start.length < NIFTI_2.headerBytes) return false;
    const view = viewOf(start);
    const intent = view.getInt32(INTENT_AT, view.getInt32(0, true) === NIFTI_2.headerBytes);
    return intent >= 3000 && intent < 3100;
  },
  async open(source) {
    const file = source.path;
    const encoding = readEncoding(source.start, file, false);
    const { voxelType, dataOffset, littleEndian, slope, intercept } = encoding;
    const sizes = encoding.sizes.slice(4);
    const { mapAxis, parts } = readAxes(await readDescription(source, encoding), sizes, file);
    const [mapCount, rowCount] = sizes;
    const named = indexType(mapAxis) === 'SERIES' ? [mapAxis] : elementsAt(mapAxis, 'NamedMap');
    if (named.length !== mapCount) throw damaged(file, 'the maps that it lists are not as many as it holds');
    const count = mapCount * rowCount;
    if (count * Math.max(4, voxelType.BYTES_PER_ELEMENT) > LIMITS.heldBytes) throw tooLargeToHold(file);
    const bytes = await source.read(dataOffset + count * voxelType.BYTES_PER_ELEMENT);
    const stored = numbersAt(bytes, dataOffset, count, voxelType, littleEndian);
    if (!stored) throw truncatedImage(file);
    // All the maps' values at one place lie together.
    const matrix = scaled(stored, slope, intercept);
    const maps = named.map((element, map) => ({
      element,
      name: textAt(element, 'MapName') ?? '',
      at: (_: number, row: number): number => matrix[row * mapCount + map],
    }));
    const shared = { format: 'CIFTI', parts };
    if (indexType(mapAxis) !== 'LABELS')
      return {
        ...shared,
        kind: 'values',
        maps: maps.map(({ name, at }) => ({ name, values: new Float32Array(rowCount).map(at) })),
      };
    return {
      ...shared,
      kind: 'labels',
      maps: maps.map(({ element, name, at }) => ({
        name,
        names: labelNames(element),
        labels: new Int32Array(rowCount).map((_, row) => Math.round(at(_, row))),
      })),
    };
  },
};
