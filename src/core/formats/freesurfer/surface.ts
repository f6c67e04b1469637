// FreeSurfer's values per vertex ("curv": lh.thickness, lh.sulc) and meshes (lh.white). Neither names its hemisphere.
import { LIMITS } from '../../../contract/study/limits';
import { numbersIn, startText } from '../bytes';
import { damaged, readWhole, truncatedImage } from '../faults';
import type { Format } from '../format';
import { plainValues, requireVertexCount, type SurfaceMesh } from '../surface-file';
import { Cursor } from './cursor';

const NEW_LINE = 10;
const UNNAMED = { kind: 'mesh', format: 'FreeSurfer', structure: null, geometry: null } as const;

export const curv: Format = {
  owns: ({ start }) => startText(start, 3) === '\xff\xff\xff',
  async open(source) {
    const cursor = new Cursor(await readWhole(source), source.path, 3);
    const [vertexCount, , valuesPerVertex] = cursor.numbers(3, Int32Array);
    // Meshes of quadrangles, from FreeSurfer's first versions, start with the same three bytes.
    if (valuesPerVertex !== 1) throw damaged(source.path, 'it does not have one value per vertex');
    requireVertexCount(source.path, vertexCount);
    return plainValues('FreeSurfer', cursor.numbers(vertexCount, Float32Array), vertexCount);
  },
};

export const freesurferMesh: Format = {
  owns: ({ start }) => startText(start, 3) === '\xff\xff\xfe',
  async open(source): Promise<SurfaceMesh> {
    const bytes = await readWhole(source);
    // Two lines of comment come first, the second empty.
    const commentEnd = bytes.indexOf(NEW_LINE, bytes.indexOf(NEW_LINE) + 1);
    if (commentEnd < 0) throw truncatedImage(source.path);
    const cursor = new Cursor(bytes, source.path, commentEnd + 1);
    const [vertexCount, triangleCount] = cursor.numbers(2, Int32Array);
    requireVertexCount(source.path, vertexCount);
    const coordinates = Float32Array.from(cursor.numbers(3 * vertexCount, Float32Array));
    const triangles = Int32Array.from(cursor.numbers(3 * triangleCount, Int32Array));
    return { ...UNNAMED, coordinates, triangles };
  },
};

/** As mris_convert writes it: the two counts, then a line for each vertex and triangle, each with a fourth number. */
export const textMesh: Format = {
  owns: ({ start }) => startText(start).startsWith('#!ascii version'),
  async open(source): Promise<SurfaceMesh> {
    const text = new TextDecoder().decode(await readWhole(source, LIMITS.tableBytes));
    const numbers = numbersIn(text.slice(text.indexOf('\n'))) ?? [];
    const [vertexCount, triangleCount] = numbers;
    requireVertexCount(source.path, vertexCount);
    if (numbers.length !== 2 + 4 * (vertexCount + triangleCount))
      throw damaged(source.path, 'its counts do not fit its lines');
    const triples = numbers.slice(2).filter((_, at) => at % 4 < 3);
    return {
      ...UNNAMED,
      coordinates: Float32Array.from(triples.slice(0, 3 * vertexCount)),
      triangles: Int32Array.from(triples.slice(3 * vertexCount)),
    };
  },
};
