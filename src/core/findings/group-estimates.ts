// How the two correlations that a question compares are put into words and plots.
import { describeInterval, fixed, listed } from '../../contract/common/wording';
import type { SetEvidence } from '../../contract/run/findings';
import type { StudyDesign } from '../../contract/study/study';
import { groupsOfSubjects } from '../design/groups';
import { mean, variance } from '../numeric/arrays';
import type { Compared, QuestionWords } from '../question/question';

type Point = [number, number];

/** A cluster, a parcel or a peak. */
export interface WithGroups {
  groupCorrelations?: number[];
  evidence?: SetEvidence;
}

/** "0.45 (0.21 to 0.63)" */
export function describeGroup({ groupCorrelations, evidence }: WithGroups, group: number): string {
  if (!groupCorrelations) return '';
  const interval = evidence?.groupIntervals?.[group];
  return fixed(groupCorrelations[group], 2) + (interval ? ` (${describeInterval(interval)})` : '');
}

/** "r is 0.45 (0.21 to 0.63) in patients and 0.02 (−0.20 to 0.25) in controls" */
export function describeGroups(set: WithGroups, compared: Compared[]): string {
  return `r is ${listed(compared.map(({ where }, group) => `${describeGroup(set, group)} ${where}`).reverse())}`;
}

/** A correlation this near to zero is not said to have a sign. */
export const NEGLIGIBLE = 0.1;

/** It completes "The correlation": "weakens with age". */
export function describeChange(
  { groupCorrelations: [first, second] = [] }: WithGroups,
  { change }: QuestionWords,
): string {
  if (first * second < 0 && Math.min(Math.abs(first), Math.abs(second)) > NEGLIGIBLE) return change.reversed;
  return Math.abs(second) > Math.abs(first) ? change.stronger : change.weaker;
}

export interface SubjectPoint {
  subject: number;
  point: Point;
}

/** The dots of a scatter plot. A subject without data in the set has none. */
export function subjectPoints({ evidence }: WithGroups): SubjectPoint[] {
  return (evidence?.points ?? []).flatMap((point, subject) => (point ? { subject, point } : []));
}

export function correlationOf(points: SubjectPoint[]): number {
  const [xs, ys] = [0, 1].map((axis) => points.map(({ point }) => point[axis]));
  const covariance = mean(xs.map((x, at) => x * ys[at])) - mean(xs) * mean(ys);
  return covariance / Math.sqrt(variance(xs) * variance(ys));
}

/**
 * Whether the subjects' means clearly go the other way than the correlation at the set's places does. A subject's
 * overall level and their local detail can do so, and a scatter plot of means then seems to contradict r.
 */
export function meansOppose(set: WithGroups & { sampleCorrelation: number }): boolean {
  const ofMeans = correlationOf(subjectPoints(set));
  return (set.groupCorrelations?.length ? set.groupCorrelations : [set.sampleCorrelation]).every(
    (own) => own * ofMeans < 0 && Math.min(Math.abs(own), Math.abs(ofMeans)) > NEGLIGIBLE,
  );
}

/** The ends of the least-squares line over the range of the points. */
export function fittedLine(points: Point[]): Point[] {
  const xs = points.map(([x]) => x);
  const [middle, level] = [mean(xs), mean(points.map(([, y]) => y))];
  const spread = mean(xs.map((x) => (x - middle) ** 2));
  const slope = spread > 0 ? mean(points.map(([x, y]) => (x - middle) * (y - level))) / spread : 0;
  return [Math.min(...xs), Math.max(...xs)].map((x): Point => [x, level + slope * (x - middle)]);
}

/** Each group's line. None without groups. */
export function groupLines(design: StudyDesign, points: SubjectPoint[]): Point[][] {
  const groups = groupsOfSubjects(design);
  if (groups.length === 0 || points.length === 0) return [];
  return [0, 1].map((group) =>
    fittedLine(points.filter(({ subject }) => groups[subject] === group).map(({ point }) => point)),
  );
}
