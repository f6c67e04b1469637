// What the test confirms by itself, whether or not the model draws a cluster there.
import { SETTINGS } from '../../contract/analysis/settings';
import { confirmedSigns, selectVoxels } from '../../contract/run/maps';
import type { Labelling } from '../space/atlas/atlas';
import { domainOf } from '../space/domain';
import type { Connectivity } from '../space/neighbours';
import { describeSet, findClusters, type ClusterRule, type Clustering, type RunMaps, type SignedSet } from './clusters';

/** Why no cluster lies in a set: the effect floor, the smallest size, a raised PIP threshold, or the model itself. */
export type HiddenBy = 'floor' | 'size' | 'pip' | 'model';

/** Sets of one sign that overlap or touch, as those of different scales do, count as one, with the smallest p. */
export interface TestSet extends SignedSet {
  id: number;
  /** The numbers of the clusters of its sign that overlap it, and the share of it that they hold. */
  clusters: number[];
  shareInClusters: number;
  /** Null if a cluster overlaps it. */
  hiddenBy: HiddenBy | null;
}

/** What the rule would draw with each of its thresholds lifted in turn. */
function looserSelections(run: RunMaps, rule: ClusterRule): [HiddenBy, Int8Array][] {
  const withoutFloor = findClusters(run, { ...rule, minCorrelation: 0 }, null);
  return [
    ['floor', withoutFloor.confirmed],
    ['size', withoutFloor.selected],
    ['pip', selectVoxels(run.maps, SETTINGS.pipThreshold.min)],
  ];
}

/** By p, and then by size. `connectivity` is the test's own. */
export function findTestSets(
  run: RunMaps,
  { rule, connectivity }: { rule: ClusterRule; connectivity: Connectivity },
  { confirmed, ids }: Clustering,
  labelling: Labelling | null,
): TestSet[] {
  const signs = confirmedSigns(run.maps.signed_log_p);
  let looser: [HiddenBy, Int8Array][] | undefined;
  const hiddenBy = (members: Int32Array): HiddenBy =>
    (looser ??= looserSelections(run, rule)).find(([, drawn]) =>
      members.some((place) => drawn[place] === signs[place]),
    )?.[0] ?? 'model';
  return domainOf(run.mask)
    .neighbours(connectivity)
    .components(signs)
    .map((members) => describeSet(run, members, signs[members[0]], labelling))
    .sort((one, other) => (one.pFwe ?? 1) - (other.pFwe ?? 1) || other.voxels - one.voxels)
    .map((set, index) => {
      const covered = set.members.filter((place) => confirmed[place] === signs[place]);
      return {
        ...set,
        id: index + 1,
        clusters: [...new Set(covered.map((place) => ids[place]))].sort((one, other) => one - other),
        shareInClusters: covered.length / set.voxels,
        hiddenBy: covered.length > 0 ? null : hiddenBy(set.members),
      };
    });
}

/** Those that no cluster overlaps. */
export function hiddenSets({ sets }: { sets: TestSet[] }): (TestSet & { hiddenBy: HiddenBy })[] {
  return sets.filter((set): set is TestSet & { hiddenBy: HiddenBy } => set.hiddenBy !== null);
}

export const HIDDEN_BY: Record<HiddenBy, string> = {
  floor: 'Below the effect floor',
  size: 'Below the smallest size',
  pip: 'Below the PIP threshold',
  model: 'Not selected by the model',
};
