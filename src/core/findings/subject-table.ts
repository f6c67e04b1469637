// Each subject's own values in each cluster, the whole mask and each atlas region. They name the subjects.
import { estimatorOf } from '../estimate/estimator-of';
import { toCsv, type Cell } from '../formats/csv';
import { sequence } from '../numeric/arrays';
import { lacks } from '../study/presence';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { shownClusters, type Findings } from './findings';

const COLUMNS = 'id cluster sign region mean1 mean2 standardised1 standardised2 kind score within_subject_correlation';

export interface ValueSet {
  kind: 'cluster' | 'mask' | 'region';
  /** Its number, sign and region, as far as it has them. */
  cells: Cell[];
  members: Int32Array;
}

export function valueSets(findings: Findings): ValueSet[] {
  return [
    ...shownClusters(findings).map(({ id, sign, region, members }): ValueSet => ({
      kind: 'cluster',
      cells: [id, sign, region],
      members,
    })),
    { kind: 'mask', cells: [null, null, null], members: sequence(findings.mask.voxels.length) },
    ...findings.parcels.map(({ region, members }): ValueSet => ({
      kind: 'region',
      cells: [null, null, region],
      members,
    })),
  ];
}

/** Of one subject's two images as they came, over the places that they have: both means, and the correlation across places. */
export function ownValues({ presence }: Study, subject: number, [x, y]: Float32Array[], members: Int32Array): number[] {
  const own = presence ? members.filter((place) => !lacks(presence, place, subject)) : members;
  const [first, second] = [x, y].map((image) => own.reduce((total, place) => total + image[place], 0) / own.length);
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (const place of own) {
    xx += (x[place] - first) ** 2;
    yy += (y[place] - second) ** 2;
    xy += (x[place] - first) * (y[place] - second);
  }
  return [first, second, own.length > 2 ? xy / Math.sqrt(xx * yy) : NaN];
}

/** `own` has `ownValues` for each subject and set. Clusters come first, as they did before there were other rows. */
export function subjectTable(study: Study, ids: string[], sets: ValueSet[], own: number[][][]): string {
  const scoresOf = estimatorOf(study).setScores();
  const adjusted = sets.map(({ members }) => ({ points: subjectMeans(study, members), scores: scoresOf(members) }));
  const cell = (value: number): Cell => (Number.isFinite(value) ? Number(value.toPrecision(7)) : null);
  const rowsOf = (wanted: (set: ValueSet) => boolean): Cell[][] =>
    ids.flatMap((id, subject) =>
      sets.flatMap((set, at) => {
        const [[first, second, within], point] = [own[subject][at], adjusted[at].points[subject]];
        const score = point ? adjusted[at].scores[subject] : NaN;
        return wanted(set)
          ? [
              [
                id,
                ...set.cells,
                ...[first, second, ...(point ?? [NaN, NaN])].map(cell),
                set.kind,
                cell(score),
                cell(within),
              ],
            ]
          : [];
      }),
    );
  return toCsv(COLUMNS.split(' '), [
    ...rowsOf(({ kind }) => kind === 'cluster'),
    ...rowsOf(({ kind }) => kind !== 'cluster'),
  ]);
}
