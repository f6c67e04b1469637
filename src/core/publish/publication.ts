import type { FigureStyle } from '../../contract/export';
import type { RunRecord, Trace } from '../../contract/run';
import type { SubjectPoint } from '../../contract/views';
import { counted } from '../../contract/wording';
import type { Volume } from '../imaging/volume';
import type { Cluster, Clustering, ClusterRule, RunMaps } from '../findings/clusters';
import { headlineClusters } from './statements';

/** Everything that figures, tables and the report are made from. */
export interface Publication {
  record: Omit<RunRecord, 'finished' | 'seconds'>;
  findings: RunMaps;
  rule: ClusterRule;
  clustering: Clustering;
  traces: Trace[];
  /** The name of the atlas that labelled the clusters. */
  atlas: string | null;
  /** Null outside MNI space. */
  template: Volume | null;
  /** For each of the shown clusters; null if the images could not be read. */
  scatters: SubjectPoint[][] | null;
  style: FigureStyle;
}

export function shownClusters({ clustering }: Pick<Publication, 'clustering'>): Cluster[] {
  return headlineClusters(clustering.clusters);
}

export function shownKind({ findings }: Publication): string {
  return findings.permutations > 0 ? 'confirmed' : 'selected';
}

export function ruleChanged(rule: ClusterRule, own: ClusterRule): boolean {
  return (['pipThreshold', 'minCluster', 'connectivity'] as const).some((name) => own[name] !== rule[name]);
}

/** The space, atlas, connectivity and thresholds, for captions. */
export function conventions({ record, rule, atlas, findings: { permutations, mask } }: Publication): string {
  const space = record.atlas === null ? "the images' own space" : 'MNI space';
  return [
    `Coordinates are in mm in ${space}; ${mask.grid.spaceCode === 0 ? 'left and right are unknown' : 'left is negative'}.`,
    atlas === null ? '' : `Regions are from the atlas ${atlas}.`,
    `Clusters are ${rule.connectivity}-connected sets of at least ${counted(rule.minCluster, 'voxel')} with a posterior inclusion probability (PIP) above ${rule.pipThreshold}.`,
    permutations > 0
      ? `They are confirmed at a family-wise corrected p of at most 0.05 (${counted(permutations, 'permutation')}).`
      : 'They were not tested by permutation.',
  ]
    .filter(Boolean)
    .join(' ');
}
