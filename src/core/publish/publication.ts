import { counted } from '../../contract/common/wording';
import { inMniSpace, type Trace } from '../../contract/run/run';
import type { Volume, VolumeMask } from '../../contract/study/space';
import type { FigureStyle } from '../../contract/tools/export';
import { analysisOf } from '../analysis/resolve';
import type { Findings } from '../findings/findings';
import { floorNote } from '../findings/summary';
import { clusterConnectivity } from '../space/connectivity';

/** Lines in world mm, for one view of the glass brain. */
export type GlassView = Record<'outline' | 'landmarks' | 'detail', [number, number][][]>;

/** What ships with the product for images in MNI space. */
export interface Anatomy {
  template: Volume;
  brodmann: Volume;
  /** Across each axis. */
  glassBrain: GlassView[];
}

/** Everything that figures, tables and the report are made from. */
export interface Publication {
  findings: Findings;
  traces: Trace[];
  /** Both null outside MNI space. */
  template: Volume | null;
  glassBrain: GlassView[] | null;
  style: FigureStyle;
}

/** What slices and the glass brain are drawn from. */
export interface VolumePublication extends Publication {
  findings: Findings & { mask: VolumeMask };
}

export function publicationOf(findings: Findings, traces: Trace[], anatomy: Anatomy, style: FigureStyle): Publication {
  const { template = null, glassBrain = null } = inMniSpace(findings.record) ? anatomy : {};
  return { findings, traces, template, glassBrain, style };
}

/** The space, atlas, connectivity and thresholds, for captions. */
export function conventions(findings: Findings): string {
  const { record, rule, atlas, mask } = findings;
  const own = mask.surface ? "the mesh's own space" : "the images' own space";
  const space = inMniSpace(record) ? 'MNI space' : own;
  const connected = mask.surface ? 'connected' : `${clusterConnectivity(mask, rule)}-connected`;
  const { test, words } = analysisOf(record);
  return [
    words.subtraction,
    mask.surface
      ? `Coordinates are in mm in ${space}.`
      : `Coordinates are in mm in ${space}; ${mask.grid.spaceCode === 0 ? 'left and right are unknown' : 'left is negative'}.`,
    atlas === null ? '' : `Regions are from the atlas ${atlas}.`,
    `Clusters are ${connected} sets of at least ${words.countPlaces(rule.minCluster)} with a posterior inclusion probability (PIP) above ${rule.pipThreshold}.`,
    test
      ? `They are confirmed at a family-wise corrected p of at most 0.05 (${counted(test.draws, test.draw)}).`
      : 'They were not tested.',
    floorNote(findings),
  ]
    .filter(Boolean)
    .join(' ');
}
