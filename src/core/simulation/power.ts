// A simulation's answer: the power at each sample size, and the sample size for 80%.
import { percent } from '../../contract/common/wording';
import { COMPARATOR_NAMES, SCREEN_NAMES } from '../../contract/follow-ups/comparison';
import type { CoursePoint } from '../../contract/run/findings';
import { scoredLabel, SIGNS, type Simulation } from '../../contract/tools/simulation';
import { simulatedQuestion } from '../../contract/tools/simulation-options';
import { mean } from '../numeric/arrays';

export const WANTED_POWER = 0.8;
const Z = 1.96;

export interface PowerPoint {
  subjects: number;
  power: number;
  /** Wilson's 95% interval. A study's regions share its subjects, so each study counts once. */
  lower: number;
  upper: number;
}

export interface PowerCurve {
  /** The map that it is of. */
  label: string;
  points: PowerPoint[];
}

function wilson(share: number, count: number): Pick<PowerPoint, 'lower' | 'upper'> {
  const shrink = 1 + Z ** 2 / count;
  const centre = (share + Z ** 2 / (2 * count)) / shrink;
  const reach = (Z * Math.sqrt((share * (1 - share)) / count + Z ** 2 / (4 * count ** 2))) / shrink;
  return { lower: Math.max(0, centre - reach), upper: Math.min(1, centre + reach) };
}

/** Of TCGP's confirmed map, or else of the first TCGP map or other method that was scored. Null if no region is true. */
export function powerCurve({ replicates }: Simulation): PowerCurve | null {
  const others: string[] = [...COMPARATOR_NAMES, ...SCREEN_NAMES];
  const chosen =
    replicates.find(({ confirmed }) => confirmed) ??
    replicates.find(({ method }) => !others.includes(method)) ??
    replicates[0];
  const rows = replicates.filter(({ method, confirmed }) => method === chosen.method && confirmed === chosen.confirmed);
  const points = [...new Set(rows.map(({ subjects }) => subjects))].map((subjects) => {
    const shares = rows
      .filter((row) => row.subjects === subjects)
      .map((row) => mean(SIGNS.flatMap((sign) => row[sign].detection ?? [])));
    return { subjects, power: mean(shares), ...wilson(mean(shares), shares.length) };
  });
  return points.some(({ power }) => Number.isNaN(power))
    ? null
    : { label: scoredLabel(chosen), points: points.sort((one, other) => one.subjects - other.subjects) };
}

/** Where a curve last rises through the wanted power, on the scale of √n. 0 if it starts above, and Infinity if it ends below. */
export function crossing(points: PowerPoint[], curve: 'power' | 'lower' | 'upper'): number {
  const below = points.map((point) => point[curve] < WANTED_POWER).lastIndexOf(true);
  if (below < 0) return 0;
  if (below === points.length - 1) return Infinity;
  const [from, to] = [points[below], points[below + 1]];
  const share = (WANTED_POWER - from[curve]) / (to[curve] - from[curve]);
  return Math.ceil(((1 - share) * Math.sqrt(from.subjects) + share * Math.sqrt(to.subjects)) ** 2 - 1e-9);
}

export function powerText(simulation: Simulation): string {
  const curve = powerCurve(simulation);
  if (!curve) return 'This design has no true region, so it shows false findings and not power.';
  const { points, label } = curve;
  const unit = {
    groups: 'subjects per group',
    visits: 'people',
    correlation: 'subjects',
    relative: 'subjects',
    trend: 'subjects',
  }[simulatedQuestion(simulation.options)];
  const at = ({ subjects, power, lower, upper }: PowerPoint): string =>
    `${percent(power)} with ${subjects} ${unit} (95% CI ${percent(lower)} to ${percent(upper)})`;
  const [first, last] = [points[0], points[points.length - 1]];
  const meaning = `Power is the chance that a true region is found (${label}).`;
  const needed = crossing(points, 'power');
  if (needed === 0)
    return `The power is already ${at(first)}. Simulate fewer to find the number for ${percent(WANTED_POWER)}. ${meaning}`;
  if (needed === Infinity)
    return `The power is only ${at(last)}. Simulate more to find the number for ${percent(WANTED_POWER)}. ${meaning}`;
  const [least, most] = [crossing(points, 'upper'), crossing(points, 'lower')];
  const range = `${least === 0 ? `fewer than ${first.subjects}` : least} to ${most === Infinity ? `more than ${last.subjects}` : most}`;
  return `About ${needed} ${unit} give a power of ${percent(WANTED_POWER)}. With ${simulation.options.replicates} replicates, that number could be from ${range}. ${meaning}`;
}

export function asCourse({ points }: PowerCurve): CoursePoint[] {
  return points.map(({ subjects, power, lower, upper }) => ({
    at: subjects,
    estimate: 100 * power,
    lower: 100 * lower,
    upper: 100 * upper,
  }));
}
