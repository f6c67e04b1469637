import { NIFTI_2, writeField } from '../nifti/layout';
import type { Part, SurfaceValues } from '../surface-file';
import { escapeXml } from '../xml';
import { brainModelsXml } from './brain-models';
import { CIFTI_EXTENSION, FIRST_EXTENSION_AT, INTENT_AT } from './read';

const FLOAT32 = 16;
const DENSE_SCALARS = 3006;

function axisXml(dimension: number, type: string, inside: string): string {
  return `<MatrixIndicesMap AppliesToMatrixDimension="${dimension}" IndicesMapToDataType="CIFTI_INDEX_TYPE_${type}">\n${inside}\n</MatrixIndicesMap>`;
}

/** A .dscalar.nii file, which must not be gzipped. Each map has the parts' values, end to end. */
export function encodeDscalar(maps: SurfaceValues['maps'], parts: Part[]): Uint8Array {
  const rowCount = parts.reduce((total, { indices }) => total + indices.length, 0);
  if (maps.some(({ values }) => values.length !== rowCount)) throw new RangeError('A map does not fit the parts.');
  const named = maps.map(({ name }) => `<NamedMap><MapName>${escapeXml(name)}</MapName></NamedMap>`);
  const axes = [axisXml(0, 'SCALARS', named.join('\n')), axisXml(1, 'BRAIN_MODELS', brainModelsXml(parts))];
  const encoder = new TextEncoder();
  const xml = encoder.encode(
    `<?xml version="1.0" encoding="UTF-8"?>\n<CIFTI Version="2"><Matrix>\n${axes.join('\n')}\n</Matrix></CIFTI>\n`,
  );
  const extensionBytes = 16 * Math.ceil((8 + xml.length) / 16);
  const dataOffset = FIRST_EXTENSION_AT + extensionBytes;
  const bytes = new Uint8Array(dataOffset + 4 * maps.length * rowCount);
  const view = new DataView(bytes.buffer);

  view.setInt32(0, NIFTI_2.headerBytes, true);
  bytes.set(encoder.encode('n+2\0\r\n\x1a\n'), NIFTI_2.magicAt);
  writeField(view, 'dim', [6, 1, 1, 1, 1, maps.length, rowCount, 1], NIFTI_2);
  writeField(view, 'datatype', [FLOAT32, 32], NIFTI_2);
  writeField(view, 'pixdim', [1, 1, 1, 1, 1, 1, 1, 1], NIFTI_2);
  writeField(view, 'voxOffset', [dataOffset], NIFTI_2);
  writeField(view, 'scaling', [1, 0], NIFTI_2);
  view.setInt32(INTENT_AT, DENSE_SCALARS, true);
  bytes.set(encoder.encode('ConnDenseScalar'), INTENT_AT + 4);
  // The byte after the header says that an extension follows.
  bytes[NIFTI_2.headerBytes] = 1;
  view.setInt32(FIRST_EXTENSION_AT, extensionBytes, true);
  view.setInt32(FIRST_EXTENSION_AT + 4, CIFTI_EXTENSION, true);
  bytes.set(xml, FIRST_EXTENSION_AT + 8);
  const matrix = new Float32Array(bytes.buffer, dataOffset);
  maps.forEach(({ values }, map) => values.forEach((value, row) => (matrix[row * maps.length + map] = value)));
  return bytes;
}
