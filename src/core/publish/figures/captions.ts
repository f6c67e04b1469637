// Phrases that the figures' captions share.
import { capitalised } from '../../../contract/common/wording';
import { wordsOf } from '../../analysis/resolve';
import type { Cluster } from '../../findings/clusters';
import { shownClusters, shownKind, type Findings } from '../../findings/findings';
import type { Publication } from '../publication';

/** "the confirmed clusters". A floor is named here, since it changes only what is drawn of the clusters. */
export function theClusters(findings: Findings, which = ''): string {
  const { minCorrelation } = findings.rule;
  const floor = minCorrelation ? ` (cut to a strength of at least ${minCorrelation})` : '';
  const none = shownClusters(findings).length === 0 ? ', of which there are none' : '';
  return `the ${shownKind(findings)} clusters${which && ` ${which}`}${floor}${none}`;
}

export function subjectOf(findings: Findings): string {
  const [first, second] = findings.record.design.modalityNames;
  return `${capitalised(wordsOf(findings.record).sample)} between ${first} and ${second} in ${theClusters(findings)}`;
}

export function backdropOf({ template, findings: { record } }: Publication): string {
  const modality = record.resolved.meanImageOf;
  if (modality !== undefined) return `over the subjects' mean image of ${record.design.modalityNames[modality]}`;
  return template ? 'over the Colin27 template' : 'over the analysed voxels';
}

export function clusterTitle({ id, name }: Pick<Cluster, 'id' | 'name'>): string {
  return name ? `${id}. ${name}` : `Cluster ${id}`;
}
