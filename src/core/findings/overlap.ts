// How far two runs' findings lie in the same places.
import type { Mask } from '../../contract/study/space';
import { placeCount } from '../space/space';
import { wholeMap } from '../space/values';
import { sameGrid } from '../space/volume/grid';
import { directionOf } from './clusters';
import { shownClusters, type Findings } from './findings';

function sameSpace(one: Mask, other: Mask): boolean {
  return one.grid && other.grid
    ? sameGrid(one.grid, other.grid)
    : !one.grid && !other.grid && placeCount(one) === placeCount(other);
}

/** For each shown cluster, the share of it that the other run shows with the same sign. Null if their spaces differ. */
export function sharesShownBy(findings: Findings, other: Findings): number[] | null {
  if (!sameSpace(findings.mask, other.mask)) return null;
  const signs = new Int16Array(other.mask.voxels.length);
  for (const { members, sign } of shownClusters(other)) for (const place of members) signs[place] = directionOf(sign);
  const theirs = wholeMap(other.mask, signs);
  return shownClusters(findings).map(
    ({ members, sign }) =>
      members.filter((place) => theirs[findings.mask.voxels[place]] === directionOf(sign)).length / members.length,
  );
}
