import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import { startText } from '../bytes';
import { damaged, readWhole, tooLargeToHold } from '../faults';
import type { Format } from '../format';
import { endingIn, isMeshName } from '../image-names';
import { labelNames } from '../label-table';
import type { Source } from '../source';
import {
  requireVertexCount,
  wholeMesh,
  type SurfaceLabels,
  type SurfaceMesh,
  type SurfaceValues,
} from '../surface-file';
import { attribute, elementsAt, readXml, textAt, type XmlElement } from '../xml';
import { readDataArray, sizeOf, type DataArray } from './data-array';

function intentOf(array: XmlElement): string {
  return (attribute(array, 'Intent') ?? '').replace('NIFTI_INTENT_', '');
}

/** From the first of the elements that has it. */
function metadata(name: string, ...elements: XmlElement[]): string | null {
  const entries = elements.flatMap((element) => elementsAt(element, 'MetaData', 'MD'));
  const values = entries.filter((entry) => textAt(entry, 'Name') === name).map((entry) => textAt(entry, 'Value') ?? '');
  return values.find((value) => value !== '' && value !== 'Invalid') ?? null;
}

/** CortexLeft is CIFTI's CORTEX_LEFT. */
function structureOf(...elements: XmlElement[]): string | null {
  return (
    metadata('AnatomicalStructurePrimary', ...elements)
      ?.replace(/(?<=[a-z])(?=[A-Z])/g, '_')
      .toUpperCase() ?? null
  );
}

async function readMesh(root: XmlElement, arrays: XmlElement[], source: Source): Promise<SurfaceMesh> {
  const [points, faces] = ['POINTSET', 'TRIANGLE'].map((intent) => arrays.find((array) => intentOf(array) === intent));
  if (!points || !faces) {
    const cause = `This GIFTI file is half of a mesh: it has no ${points ? 'triangles' : 'coordinates'}.`;
    throw new InputError({ file: source.path, cause, remedy: 'Choose a .surf.gii file.' });
  }
  const [coordinates, triangles] = [await readDataArray(points, source), await readDataArray(faces, source)];
  if (coordinates.columns !== 3 || triangles.columns !== 3) throw damaged(source.path, 'its dimensions are impossible');
  requireVertexCount(source.path, coordinates.rows);
  return {
    kind: 'mesh',
    format: 'GIFTI',
    structure: structureOf(points, root),
    geometry: metadata('GeometricType', points, root),
    coordinates: Float32Array.from(coordinates.values),
    triangles: Int32Array.from(triangles.values),
  };
}

/** A table has a map in each column, unless it is a single row. */
function columnsOf({ rows, columns, values }: DataArray): ArrayLike<number>[] {
  if (rows === 1 || columns === 1) return [values];
  return Array.from({ length: columns }, (_, column) =>
    values.slice(0, rows).map((_, row) => values[row * columns + column]),
  );
}

const NOT_VALUES = /^(VECTOR|RGBA?_VECTOR|GENMATRIX)$/;
const OF_MESH = /^(POINTSET|TRIANGLE)$/;

/** Puts values that are listed by vertex number into the vertices' order. Every vertex must be listed once. */
async function reordering(
  index: XmlElement | undefined,
  source: Source,
): Promise<(numbers: ArrayLike<number>) => ArrayLike<number>> {
  if (!index) return (numbers) => numbers;
  const { values: vertices } = await readDataArray(index, source);
  const rowOf = new Int32Array(vertices.length).fill(-1);
  vertices.forEach((vertex, row) => (rowOf[vertex] = row));
  if (rowOf.includes(-1)) {
    const cause = "This GIFTI file holds values for only some vertices. It is not a subject's map.";
    throw new InputError({ file: source.path, cause, remedy: 'Save it with one number for every vertex.' });
  }
  return (numbers) => {
    if (numbers.length !== rowOf.length) throw damaged(source.path, 'its maps differ in length');
    return Float64Array.from(rowOf, (row) => numbers[row]);
  };
}

async function readMaps(root: XmlElement, all: XmlElement[], source: Source): Promise<SurfaceValues | SurfaceLabels> {
  const file = source.path;
  if (all.some((array) => NOT_VALUES.test(intentOf(array)))) {
    const cause = "This GIFTI file holds vectors or colours. It is not a subject's map.";
    throw new InputError({ file, cause, remedy: 'Save it with one number for every vertex.' });
  }
  const isIndex = (array: XmlElement): boolean => intentOf(array) === 'NODE_INDEX';
  const inOrder = await reordering(all.find(isIndex), source);
  const arrays = all.filter((array) => !isIndex(array));
  if (arrays.length === 0) throw damaged(file, 'it lists vertices but no values');
  const maps: { name: string; numbers: ArrayLike<number> }[] = [];
  for (const array of arrays) {
    const { rows, columns } = sizeOf(array, file);
    if (rows > 1 && maps.length + columns > LIMITS.subjects) throw damaged(file, 'its dimensions are impossible');
    const name = metadata('Name', array) ?? '';
    for (const numbers of columnsOf(await readDataArray(array, source))) maps.push({ name, numbers: inOrder(numbers) });
  }
  const vertexCount = maps[0].numbers.length;
  requireVertexCount(file, vertexCount);
  if (maps.some(({ numbers }) => numbers.length !== vertexCount)) throw damaged(file, 'its maps differ in length');
  const shared = { format: 'GIFTI', parts: wholeMesh(vertexCount, structureOf(root, ...arrays)) };
  if (!arrays.every((array) => intentOf(array) === 'LABEL'))
    return {
      ...shared,
      kind: 'values',
      maps: maps.map(({ name, numbers }) => ({ name, values: Float32Array.from(numbers) })),
    };
  const names = labelNames(root);
  return {
    ...shared,
    kind: 'labels',
    maps: maps.map(({ name, numbers }) => ({ name, names, labels: Int32Array.from(numbers) })),
  };
}

export const gifti: Format = {
  owns: ({ path, start }) =>
    /^(\xef\xbb\xbf)?\s*</.test(startText(start)) &&
    (endingIn('gii').test(path) || startText(start).includes('<GIFTI')),
  async open(source) {
    const file = source.path;
    const root = readXml(new TextDecoder().decode(await readWhole(source, LIMITS.xmlBytes)), file);
    const arrays = root.name === 'GIFTI' ? elementsAt(root, 'DataArray') : [];
    if (arrays.length === 0)
      throw new InputError({ file, cause: 'This XML file holds no GIFTI data.', remedy: 'Choose another file.' });
    const count = arrays
      .map((array) => sizeOf(array, file))
      .reduce((total, { rows, columns }) => total + rows * columns, 0);
    if (4 * count > LIMITS.heldBytes) throw tooLargeToHold(file);
    if (!arrays.some((array) => OF_MESH.test(intentOf(array)))) return readMaps(root, arrays, source);
    const mesh = await readMesh(root, arrays, source);
    // CAT12 keeps a subject's values in one file with the mesh.
    const rest = arrays.filter((array) => !OF_MESH.test(intentOf(array)) && !NOT_VALUES.test(intentOf(array)));
    if (rest.length === 0 || isMeshName(file.split(/[\\/]/).at(-1) ?? '')) return mesh;
    return { ...(await readMaps(root, rest, source)), mesh };
  },
};
