// Sentences about a run that the window, the terminal and the report all use.
import { counted, listed } from '../../contract/wording';
import type { Cluster } from '../findings/clusters';

export function headline(clusters: Cluster[], permutations: number): string {
  if (clusters.length === 0) return 'No cluster of correlation was found.';
  if (permutations === 0)
    return `The model selected ${counted(clusters.length, 'cluster')}. Confirmation by permutation was skipped.`;
  const confirmed = clusters.filter((cluster) => cluster.confirmed);
  const others = clusters.length - confirmed.length;
  if (confirmed.length === 0) return `No cluster was confirmed. The model selected ${others}, which may be chance.`;
  const bySign = (['positive', 'negative'] as const).flatMap((sign) => {
    const count = confirmed.filter((cluster) => cluster.sign === sign).length;
    return count > 0 ? [`${count} ${sign}`] : [];
  });
  const rest = others > 0 ? ` ${others} more ${others > 1 ? 'were' : 'was'} selected but not confirmed.` : '';
  return `${counted(confirmed.length, 'cluster')} confirmed: ${listed(bySign)}.${rest}`;
}

/** What figures and headline tables show: the confirmed clusters, or all if none were tested. */
export function headlineClusters(clusters: Cluster[]): Cluster[] {
  return clusters.filter(({ confirmed, pFwe }) => confirmed || pFwe === null);
}

export const MODEL_CREDITS = {
  joint: 'the joint likelihood of Li, Li and Kang',
  marginal:
    "a marginal likelihood for smooth images, which is this software's addition to the model of Li, Li and Kang",
  multiscale:
    "a marginal likelihood at three spatial scales, which is this software's addition to the model of Li, Li and Kang",
};

export const READING_NOTES = [
  'A confirmed cluster passed a permutation test at a family-wise error rate of 5%. That vouches for the cluster holding signal, not for each of its voxels.',
  'Model r is shaped by the model: the threshold pushes weak correlations away from zero, and the prior can pull strong ones in. So the sample r stands beside it. Both are means over voxels that were chosen from these same data.',
];
