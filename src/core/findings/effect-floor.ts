import { selectVoxels, type PosteriorMaps } from '../../contract/run/maps';

/** −1, 0 or 1 per place: the selected places whose plain estimate is at least `floor` in the direction of their sign. */
export function selectAboveFloor(maps: PosteriorMaps, pipThreshold: number, floor: number): Int8Array {
  const signs = selectVoxels(maps, pipThreshold);
  const level = Math.fround(floor);
  return floor === 0 ? signs : signs.map((sign, place) => (sign * maps.sample_correlation[place] >= level ? sign : 0));
}
