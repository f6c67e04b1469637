// CIFTI's "brain models": which vertex or voxel each row of the matrix stands for.
import type { Grid } from '../../../contract/study/space';
import { AXES, positionOf, stridesOf, triple } from '../../space/volume/grid';
import { numbersIn } from '../bytes';
import { damaged } from '../faults';
import { requirePosition, requireSize, SPACE } from '../image-header';
import { requireVertexCount, type Part } from '../surface-file';
import { attribute, elementsAt, escapeXml, textAt, type XmlElement } from '../xml';

const STRUCTURE = 'CIFTI_STRUCTURE_';
const TRANSFORM = 'TransformationMatrixVoxelIndicesIJKtoXYZ';
const MILLIMETRES = -3;

function readGrid(axis: XmlElement, file: string): Grid {
  const volume = elementsAt(axis, 'Volume').at(0);
  const transform = volume && elementsAt(volume, TRANSFORM).at(0);
  if (!transform) throw damaged(file, 'it has voxels but no grid');
  const sizes = numbersIn(attribute(volume, 'VolumeDimensions') ?? '') ?? [];
  const matrix = numbersIn(transform.text) ?? [];
  const scale = 10 ** (Number(attribute(transform, 'MeterExponent') ?? MILLIMETRES) - MILLIMETRES);
  const affine = AXES.map((row) => [0, 1, 2, 3].map((column) => scale * matrix[4 * row + column]));
  const grid = { shape: triple((at) => sizes[at]), affine, spaceCode: SPACE.aligned };
  requireSize(file, grid.shape, 1, 1);
  requirePosition(file, grid);
  return grid;
}

function readPart(model: XmlElement, gridOf: () => Grid, file: string): Part {
  const structure = (attribute(model, 'BrainStructure') ?? '').replace(STRUCTURE, '');
  const checked = (name: string, sizes: number[]): number[] => {
    const indices = numbersIn(textAt(model, name) ?? '') ?? [];
    const fits = indices.every(
      (index, at) => Number.isInteger(index) && index >= 0 && index < sizes[at % sizes.length],
    );
    if (fits && indices.length === sizes.length * Number(attribute(model, 'IndexCount'))) return indices;
    throw damaged(file, `the places that it lists for ${structure} are impossible`);
  };
  if (attribute(model, 'ModelType') === 'CIFTI_MODEL_TYPE_SURFACE') {
    const vertexCount = Number(attribute(model, 'SurfaceNumberOfVertices'));
    requireVertexCount(file, vertexCount);
    return {
      kind: 'vertices',
      structure,
      vertexCount,
      indices: Int32Array.from(checked('VertexIndices', [vertexCount])),
    };
  }
  const grid = gridOf();
  const [positions, [, across, up]] = [checked('VoxelIndicesIJK', grid.shape), stridesOf(grid.shape)];
  const indices = new Int32Array(positions.length / 3).map(
    (_, at) => positions[3 * at] + across * positions[3 * at + 1] + up * positions[3 * at + 2],
  );
  return { kind: 'voxels', structure, grid, indices };
}

/** In the order of the matrix's rows, which they must cover exactly. */
export function readBrainModels(axis: XmlElement, rowCount: number, file: string): Part[] {
  const offsetOf = (model: XmlElement): number => Number(attribute(model, 'IndexOffset'));
  const models = elementsAt(axis, 'BrainModel').sort((a, b) => offsetOf(a) - offsetOf(b));
  let grid: Grid | undefined;
  const parts = models.map((model) => readPart(model, () => (grid ??= readGrid(axis, file)), file));
  const end = parts.reduce((row, { indices }, at) => (offsetOf(models[at]) === row ? row + indices.length : NaN), 0);
  if (end !== rowCount) throw damaged(file, 'the places that it lists are not as many as its values');
  if (parts.some(({ indices }) => new Set(indices).size < indices.length))
    throw damaged(file, 'it lists a place twice');
  return parts;
}

export function brainModelsXml(parts: Part[]): string {
  const grid = parts.find((part) => part.kind === 'voxels')?.grid;
  const matrix = grid && [...grid.affine, [0, 0, 0, 1]].map((row) => row.join(' ')).join('\n');
  const volume = grid
    ? `<Volume VolumeDimensions="${grid.shape.join()}"><${TRANSFORM} MeterExponent="${MILLIMETRES}">${matrix}</${TRANSFORM}></Volume>`
    : '';
  let offset = 0;
  const models = parts.map((part) => {
    const { indices } = part;
    const start = `<BrainModel IndexOffset="${offset}" IndexCount="${indices.length}" BrainStructure="${STRUCTURE}${escapeXml(part.structure ?? 'OTHER')}"`;
    offset += indices.length;
    if (part.kind === 'vertices')
      return `${start} ModelType="CIFTI_MODEL_TYPE_SURFACE" SurfaceNumberOfVertices="${part.vertexCount}"><VertexIndices>${indices.join(' ')}</VertexIndices></BrainModel>`;
    const positions = Array.from(indices, (voxel) => positionOf(part.grid.shape, voxel).join(' '));
    return `${start} ModelType="CIFTI_MODEL_TYPE_VOXELS"><VoxelIndicesIJK>${positions.join('\n')}</VoxelIndicesIJK></BrainModel>`;
  });
  return [volume, ...models].join('\n');
}
