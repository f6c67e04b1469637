// The Montreal Neurological Institute's polygon files (.obj), in which CIVET writes its meshes.
import { LIMITS } from '../../contract/study/limits';
import { numbersIn, startText } from './bytes';
import { damaged, readWhole } from './faults';
import type { Format } from './format';
import { requireVertexCount, type SurfaceMesh } from './surface-file';

/** After the letter P, five numbers say how the surface reflects light. */
const LIGHTING = 5;

/** The count of vertices, their positions and normals, the count of polygons, colours, each polygon's end, and the corners. */
export const mniObject: Format = {
  owns: ({ start }) => /^P(\s+[\d.]+){6}\s/.test(startText(start)),
  async open(source): Promise<SurfaceMesh> {
    const file = source.path;
    const numbers = numbersIn(new TextDecoder().decode(await readWhole(source, LIMITS.tableBytes)).slice(1));
    if (!numbers) throw damaged(file, 'it holds words among its numbers');
    const vertexCount = numbers[LIGHTING];
    requireVertexCount(file, vertexCount);
    const afterNormals = LIGHTING + 1 + 6 * vertexCount;
    const [polygonCount, colouring] = numbers.slice(afterNormals, afterNormals + 2);
    // One colour for the whole, one for each polygon, or one for each vertex.
    const firstEnd = afterNormals + 2 + 4 * [1, polygonCount, vertexCount][colouring];
    if (!Number.isInteger(polygonCount) || numbers.length !== firstEnd + 4 * polygonCount)
      throw damaged(file, 'its counts do not fit a mesh of triangles');
    if (numbers.slice(firstEnd, firstEnd + polygonCount).some((end, at) => end !== 3 * (at + 1)))
      throw damaged(file, 'not all its polygons are triangles');
    return {
      kind: 'mesh',
      format: 'MNI object',
      structure: null,
      geometry: null,
      coordinates: Float32Array.from(numbers.slice(LIGHTING + 1, LIGHTING + 1 + 3 * vertexCount)),
      triangles: Int32Array.from(numbers.slice(firstEnd + polygonCount)),
    };
  },
};
