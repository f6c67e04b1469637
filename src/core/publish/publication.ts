import { counted } from '../../contract/common/wording';
import type { ComparisonView } from '../../contract/follow-ups/comparison';
import type { Robustness } from '../../contract/follow-ups/robustness';
import type { Evidence } from '../../contract/run/findings';
import { inMniSpace, type Trace } from '../../contract/run/run';
import type { SurfaceMask, Volume, VolumeMask } from '../../contract/study/space';
import type { FigureStyle } from '../../contract/tools/export';
import { analysisOf } from '../analysis/resolve';
import { ruleChanged, type Findings } from '../findings/findings';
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
  /** Of the single places that are plotted in place of their clusters. */
  placeEvidence?: Partial<Evidence>;
  /** The comparison with other methods and the refits under other priors, once they are made. */
  comparison?: ComparisonView;
  robustness?: Robustness;
}

/** What slices and the glass brain are drawn from. */
export interface VolumePublication extends Publication {
  findings: Findings & { mask: VolumeMask };
}

export interface SurfacePublication extends Publication {
  findings: Findings & { mask: SurfaceMask };
}

export function onVolume(publication: Publication): publication is VolumePublication {
  return publication.findings.mask.grid !== undefined;
}

export function onSurface(publication: Publication): publication is SurfacePublication {
  return publication.findings.mask.surface !== undefined;
}

export function publicationOf(findings: Findings, traces: Trace[], anatomy: Anatomy, style: FigureStyle): Publication {
  const { template = null, glassBrain = null } = inMniSpace(findings.record) ? anatomy : {};
  return { findings, traces, template, glassBrain, style };
}

export function paperTitle({ record }: Findings): string {
  return `Correlation between ${record.design.modalityNames.join(' and ')}${analysisOf(record).words.titleEnd}`;
}

/** A note for what was made under the run's own thresholds, if the export has others. */
export function ownThresholds({ rule, record }: Findings): string[] {
  return ruleChanged(rule, record.settings) ? ["Clusters here are those under the run's own thresholds."] : [];
}

/** It completes "Coordinates are in mm in". */
export function spaceName({ record, mask }: Findings): string {
  if (inMniSpace(record)) return 'MNI space';
  return mask.surface ? "the mesh's own space" : "the images' own space";
}

function floorText({ rule: { minCorrelation }, permutations, record }: Findings): string {
  if (!minCorrelation) return '';
  const { sample, effect, places } = analysisOf(record).words;
  const vouched = permutations > 0 ? `; the test vouches for some ${effect}, not for one that strong` : '';
  return `Clusters keep only the ${places} whose ${sample} is at least ${minCorrelation} in strength${vouched}.`;
}

/** The space, atlas, connectivity and thresholds. A document states them once, and so does whatever travels alone. */
export function conventions(findings: Findings): string {
  const { record, rule, atlas, mask } = findings;
  const space = spaceName(findings);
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
    floorText(findings),
  ]
    .filter(Boolean)
    .join(' ');
}
