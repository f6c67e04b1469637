import type { Problem } from '../../../contract/common/problem';
import { counted } from '../../../contract/common/wording';
import {
  DECISIVE_FACTOR,
  isPlausible,
  type KernelChoice,
  type KernelScore,
} from '../../../contract/follow-ups/kernel-choice';
import { toCsv } from '../../formats/csv';
import type { MaternKernel } from '../../model/matern';

function describeKernel({ smoothness, range }: MaternKernel): string {
  return `smoothness ${smoothness} with a range of ${counted(range, 'voxel')}`;
}

function span(values: number[]): string {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return least === most ? `${least}` : `${least} to ${most}`;
}

function rivalry(plausible: KernelScore[], scores: KernelScore[]): string {
  if (plausible.length === 1) return `Every other kernel is at least ${DECISIVE_FACTOR} times less probable.`;
  if (plausible.length === scores.length) return 'The data cannot tell any of these kernels apart.';
  const [smoothness, range] = (['smoothness', 'range'] as const).map((name) => span(plausible.map((one) => one[name])));
  return `The data cannot tell it apart from ${counted(plausible.length - 1, 'other kernel')} (smoothness ${smoothness}, range ${range}).`;
}

function standing(current: MaternKernel, plausible: KernelScore[]): string {
  const rank = plausible.findIndex(
    ({ smoothness, range }) => smoothness === current.smoothness && range === current.range,
  );
  if (rank === 0) return 'The settings already had the best one.';
  const verdict = rank > 0 ? 'There is no strong reason to leave' : 'The data speak against';
  return `${verdict} ${describeKernel(current)}, which the settings had.`;
}

/** What the table means. `current` is the kernel of the settings. */
export function kernelFindings(
  { scores, ranges, informative }: Pick<KernelChoice, 'scores' | 'ranges' | 'informative'>,
  current: MaternKernel,
): Problem[] {
  if (!informative) {
    const cause =
      'The data cannot tell kernels apart: over the whole image, the modalities correlate no more than with shuffled subjects.';
    return [
      { severity: 'warning', cause, remedy: 'Keep the kernel that you have. A run may still find small regions.' },
    ];
  }
  const [best] = scores;
  const plausible = scores.filter(isPlausible);
  const findings: Problem[] = [
    {
      severity: 'note',
      cause: `The best kernel has ${describeKernel(best)}. ${rivalry(plausible, scores)}`,
      remedy: standing(current, plausible),
    },
  ];
  if (ranges.length > 1 && [ranges[0], ranges.at(-1)].includes(best.range)) {
    const [end, beyond] = best.range === ranges[0] ? ['shortest', 'shorter'] : ['longest', 'longer'];
    findings.push({
      severity: 'warning',
      cause: `The best range is the ${end} that was tried.`,
      remedy: `To try a ${beyond} one, set it as the prior range and compare again.`,
    });
  }
  return findings;
}

export function kernelCsv({ scores, voxelSize, informative }: KernelChoice): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  return toCsv(
    ['smoothness', 'range_voxels', 'range_mm', 'log_bayes_factor', 'bayes_factor', 'probability', 'recommended'],
    scores.map(({ smoothness, range, logBayesFactor, probability }, rank) => [
      smoothness,
      range,
      ...[range * voxelSize, logBayesFactor, Math.exp(logBayesFactor), probability].map(short),
      informative && rank === 0,
    ]),
  );
}
