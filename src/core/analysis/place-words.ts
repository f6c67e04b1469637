import type { StudySummary } from '../../contract/study/study';

/** What a study's places are called. */
export interface PlaceWords {
  place: string;
  places: string;
  /** "1 voxel", "1,200 vertices" */
  countPlaces: (count: number) => string;
}

function called(place: string, places: string): PlaceWords {
  return { place, places, countPlaces: (count) => `${count.toLocaleString('en-US')} ${count === 1 ? place : places}` };
}

/** CIFTI's mixture of vertices and voxels has a word of its own. */
export function placeWordsOf({ surface, voxelCount }: Pick<StudySummary, 'surface' | 'voxelCount'>): PlaceWords {
  if (!surface) return called('voxel', 'voxels');
  return surface.vertices < voxelCount ? called('grayordinate', 'grayordinates') : called('vertex', 'vertices');
}
