import { damaged } from '../faults';
import { plainValues, type SurfaceValues } from '../surface-file';

/** A label lists one region's vertices, and does not say how many the mesh has. It gives 1 at each, and 0 elsewhere. */
export function readLabel(file: string, text: string, vertexCount: number): SurfaceValues {
  const [, count = '', ...rows] = text.trim().split('\n');
  const vertices = rows.map((row) => Number(row.trim().split(/\s+/)[0]));
  if (
    vertices.length !== Number(count) ||
    !vertices.every((one) => Number.isInteger(one) && one >= 0 && one < vertexCount)
  )
    throw damaged(file, "its list of vertices is cut short, or is not of the study's mesh");
  const values = new Uint8Array(vertexCount);
  for (const vertex of vertices) values[vertex] = 1;
  return plainValues('FreeSurfer label', values, vertexCount);
}
