// A run of method version 1 or 2 writes its own maps and tables as its release did, so that repeating it gives the same files.
import type { Settings } from '../../contract/analysis/settings';
import type { Clustering } from './clusters';
import type { Findings, FindingsSource } from './findings';
import { findParcels } from './parcels';
import { findPeaks } from './peaks';

export function isEarlierMethod({ methodVersion }: Settings): boolean {
  return methodVersion < 3;
}

/** Clusters below the smallest size counted as confirmed. */
export function earlierClustering(clustering: Clustering): Clustering {
  return { ...clustering, confirmed: clustering.confirmedAtAnySize };
}

/** They counted in the atlas regions too, and peaks were those of the model correlation. */
export function earlierFindings(findings: Findings, source: Pick<FindingsSource, 'labelling' | 'brodmann'>): Findings {
  const peaks = findPeaks(findings, findings, findings.rule.peakDistance, source, findings.maps.correlation_mean);
  const parcels = source.labelling ? findParcels(findings, findings.confirmedAtAnySize, source.labelling) : [];
  return {
    ...findings,
    clusters: findings.clusters.map((cluster, at) => ({ ...cluster, peaks: peaks[at] })),
    parcels: findings.parcels.map((parcel, at) => ({ ...parcel, ...parcels[at] })),
  };
}
