import { decimalsFor, decimalsOfExtent, fixed } from '../../contract/common/wording';
import type { StudySummary } from '../../contract/study/study';

/** What a study's places are called, and how their positions and extents are printed. */
export interface PlaceWords {
  place: string;
  places: string;
  /** "1 voxel", "1,200 vertices" */
  countPlaces: (count: number) => string;
  /** "−42, 18, 6", with as many decimals as the places need. */
  describePoint: (point: readonly number[]) => string;
  /** An area or a volume: a whole number, unless the places are too small for that. */
  roundExtent: (extent: number) => number;
}

type Places = Pick<StudySummary, 'surface' | 'voxelCount' | 'voxelSize'>;

/** CIFTI's mixture of vertices and voxels has a word of its own. */
function namesOf({ surface, voxelCount }: Places): [one: string, many: string] {
  if (!surface) return ['voxel', 'voxels'];
  return surface.vertices < voxelCount ? ['grayordinate', 'grayordinates'] : ['vertex', 'vertices'];
}

export function placeWordsOf(study: Places): PlaceWords {
  const [place, places] = namesOf(study);
  // Even the finest human meshes, whose edges are 0.7 mm, are reported in whole mm.
  const decimals = decimalsFor(study.voxelSize.map((side) => (study.surface ? 2 * side : side)));
  return {
    place,
    places,
    countPlaces: (count) => `${count.toLocaleString('en-US')} ${count === 1 ? place : places}`,
    describePoint: (point) => point.map((value) => fixed(value, decimals)).join(', '),
    roundExtent: (extent) => Number(extent.toFixed(decimals === 0 ? 0 : decimalsOfExtent(extent))),
  };
}
