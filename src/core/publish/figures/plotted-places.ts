// Where a cluster's scatter plot is taken. The subjects' means over the cluster are usual, but they can mislead.
import type { PlaceSet } from '../../../contract/run/findings';
import { groupMapsIn } from '../../../contract/run/maps';
import { groupsOfSubjects } from '../../design/groups';
import { shownClusters, type Findings, type FoundCluster } from '../../findings/findings';
import { correlationOf, meansOppose, NEGLIGIBLE, subjectPoints } from '../../findings/group-estimates';
import { sum } from '../../numeric/arrays';

/** From this share of the mask on, a subject's mean over a cluster is much the same as that over the mask. */
const NEARLY_GLOBAL = 0.25;

export interface PlottedPlace extends PlaceSet {
  /** The mean over the mask was removed, and the cluster's means hold little else; or they go the other way. */
  reason: 'removed' | 'opposed';
}

/** Whether a plot of the means would show the opposite of what is reported: of r, or of the groups' difference in it. */
function meansMislead({ record }: Findings, cluster: FoundCluster): boolean {
  const [points, groupOf] = [subjectPoints(cluster), groupsOfSubjects(record.design)];
  if (points.length === 0) return false;
  if (groupOf.length === 0) return meansOppose(cluster);
  const [first, second] = [0, 1].map((group) =>
    correlationOf(points.filter(({ subject }) => groupOf[subject] === group)),
  );
  return (second - first) * Math.sign(cluster.sampleCorrelation) < -NEGLIGIBLE;
}

/** The place whose correlations are nearest to the cluster's means of them. */
function typicalPlace(
  { maps }: Findings,
  { members, sampleCorrelation, groupCorrelations = [] }: FoundCluster,
): number {
  const all = [maps.sample_correlation, ...groupMapsIn(maps)];
  const means = [sampleCorrelation, ...groupCorrelations];
  const distances = Float32Array.from(members, (place) => sum(all.map((map, at) => (map[place] - means[at]) ** 2)));
  return members[distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0)];
}

const known = new WeakMap<FoundCluster, PlottedPlace | null>();

/** Null where the means are plotted, or a course. */
export function plottedPlace(findings: Findings, cluster: FoundCluster): PlottedPlace | null {
  if (cluster.evidence?.course) return null;
  if (!known.has(cluster)) {
    const isRemoved =
      findings.record.design.adjustGlobal && cluster.voxels >= NEARLY_GLOBAL * findings.mask.voxels.length;
    const reason = isRemoved ? 'removed' : meansMislead(findings, cluster) ? 'opposed' : null;
    known.set(cluster, reason && { kind: 'cluster', members: Int32Array.of(typicalPlace(findings, cluster)), reason });
  }
  return known.get(cluster) ?? null;
}

/** The sets whose evidence a publication needs besides that of its findings, which must have theirs. */
export function plottedPlaces(findings: Findings): PlaceSet[] {
  return shownClusters(findings).flatMap((cluster) => plottedPlace(findings, cluster) ?? []);
}
