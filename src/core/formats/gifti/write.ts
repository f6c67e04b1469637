import { zlibSync } from 'fflate';
import type { SurfaceMesh, SurfaceValues } from '../surface-file';
import { escapeXml } from '../xml';

/** Few enough to be a call's arguments. */
const PIECE_BYTES = 8192;

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    binary += String.fromCharCode(...bytes.subarray(at, at + PIECE_BYTES));
  return btoa(binary);
}

function metadata(entries: Record<string, string | null>): string {
  const pairs = Object.entries(entries).map(([name, value]) =>
    value ? `<MD><Name>${name}</Name><Value>${escapeXml(value)}</Value></MD>` : '',
  );
  return `<MetaData>${pairs.join('')}</MetaData>`;
}

/** CIFTI's CORTEX_LEFT is CortexLeft. */
function primary(structure: string | null): Record<string, string | null> {
  const name = structure?.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  return { AnatomicalStructurePrimary: name ?? null };
}

function dataArray(intent: string, values: Float32Array | Int32Array, columns: number, inside: string): string {
  const sizes =
    columns > 1
      ? `Dimensionality="2" Dim0="${values.length / columns}" Dim1="${columns}"`
      : `Dimensionality="1" Dim0="${values.length}"`;
  const type = values instanceof Float32Array ? 'FLOAT32' : 'INT32';
  const data = toBase64(zlibSync(new Uint8Array(values.buffer, values.byteOffset, values.byteLength)));
  return [
    `<DataArray Intent="NIFTI_INTENT_${intent}" DataType="NIFTI_TYPE_${type}" ArrayIndexingOrder="RowMajorOrder" ${sizes}`,
    ' Encoding="GZipBase64Binary" Endian="LittleEndian" ExternalFileName="" ExternalFileOffset="0">',
    `${inside}<Data>${data}</Data></DataArray>`,
  ].join('');
}

function document(head: string, arrays: string[]): Uint8Array {
  const start = `<?xml version="1.0" encoding="UTF-8"?>\n<GIFTI Version="1.0" NumberOfDataArrays="${arrays.length}">`;
  return new TextEncoder().encode([start, head, ...arrays, '</GIFTI>\n'].join('\n'));
}

/** A .func.gii file. Each map has a value for every vertex. */
export function encodeGiftiValues(maps: SurfaceValues['maps'], structure: string | null): Uint8Array {
  const arrays = maps.map(({ name, values }) => dataArray('NONE', values, 1, metadata({ Name: name })));
  return document(`${metadata(primary(structure))}<LabelTable/>`, arrays);
}

/** A .surf.gii file. */
export function encodeGiftiMesh({
  coordinates,
  triangles,
  structure,
  geometry,
}: Omit<SurfaceMesh, 'kind' | 'format'>): Uint8Array {
  const space = [
    '<CoordinateSystemTransformMatrix><DataSpace>NIFTI_XFORM_UNKNOWN</DataSpace>',
    '<TransformedSpace>NIFTI_XFORM_UNKNOWN</TransformedSpace>',
    '<MatrixData>1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1</MatrixData></CoordinateSystemTransformMatrix>',
  ].join('');
  return document('<MetaData/><LabelTable/>', [
    dataArray('POINTSET', coordinates, 3, metadata({ ...primary(structure), GeometricType: geometry }) + space),
    dataArray('TRIANGLE', triangles, 3, '<MetaData/>'),
  ]);
}
