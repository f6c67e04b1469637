import { COMPARISON_FORMAT_VERSION, type Compared, type Comparison } from '../../contract/follow-ups/comparison';
import type { RunRecord } from '../../contract/run/run';
import type { Mask, Triple } from '../../contract/study/space';
import type { Cluster, Clustering } from '../findings/clusters';
import { domainOf } from '../space/domain';
import type { Comparators } from './comparators';

export type ComparedMaps = { method: Compared; signs: Int8Array }[];

function count(signs: Int8Array, test: (sign: number, voxel: number) => boolean): number {
  return signs.reduce((total, sign, voxel) => total + Number(test(sign, voxel)), 0);
}

function middlePlace(mask: Mask, { members, center: [x, y, z] }: Cluster): Triple {
  const away = (point: Triple): number => Math.hypot(point[0] - x, point[1] - y, point[2] - z);
  return Array.from(members, (place) => domainOf(mask).pointOf(place)).reduce((best, point) =>
    away(point) < away(best) ? point : best,
  );
}

/** Sets the comparators' maps beside a run's: the confirmed one, or the selected one if nothing was permuted. */
export function compareWithRun(
  record: RunRecord,
  mask: Mask,
  { selected, confirmed, clusters }: Clustering,
  comparators: Comparators,
): { comparison: Comparison; maps: ComparedMaps } {
  const others = comparators.names.map((method) => ({ method, signs: comparators.signs(method) }));
  const maps: ComparedMaps = [{ method: 'tcgp-selected', signs: selected }, ...others];
  if (record.settings.permutations > 0) maps.unshift({ method: 'tcgp-confirmed', signs: confirmed });
  const reference = maps[0].signs;
  const comparison: Comparison = {
    formatVersion: COMPARISON_FORMAT_VERSION,
    runFinished: record.finished,
    degreesOfFreedom: comparators.degreesOfFreedom,
    atlas: comparators.regions.atlas,
    regionCount: comparators.regions.names.length,
    methods: maps.map(({ method, signs }) => {
      const [positive, negative] = [count(signs, (sign) => sign > 0), count(signs, (sign) => sign < 0)];
      const shared = count(signs, (sign, voxel) => sign !== 0 && sign === reference[voxel]);
      const both = positive + negative + count(reference, Boolean);
      return { method, positive, negative, shared, dice: both > 0 ? (2 * shared) / both : null };
    }),
    clusters: clusters.map((cluster) => {
      const { id, sign, region, name, voxels, members } = cluster;
      const shares = Object.fromEntries(
        others.map(({ method, signs }) => [
          method,
          members.filter((voxel) => signs[voxel] === selected[voxel]).length / voxels,
        ]),
      );
      return {
        cluster: id,
        sign,
        region,
        name,
        voxels,
        confirmed: cluster.confirmed,
        middle: middlePlace(mask, cluster),
        shares,
      };
    }),
  };
  return { comparison, maps };
}
