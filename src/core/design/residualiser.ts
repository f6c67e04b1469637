import { indicesWhere } from '../numeric/arrays';

export function innerProduct(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/** A unit vector, by its entries that are not zero. A group's has few, so many groups cost no more than one. */
export interface Normal {
  subjects: Int32Array;
  entries: Float64Array;
}

/** A residualiser as plain data, which can cross to another thread. */
export interface Projection {
  readonly subjectCount: number;
  readonly rowSubjects: number[];
  /** None if only the intercept is removed: the rows are then the centred values. */
  readonly normals: Normal[];
}

/** The ordinary residuals, one per subject, that these rows encode. */
export function toSubjects({ subjectCount, rowSubjects, normals }: Projection, rows: Float64Array): Float64Array {
  const values = new Float64Array(subjectCount);
  rowSubjects.forEach((subject, row) => (values[subject] = rows[row]));
  for (let at = normals.length - 1; at >= 0; at--) reflect(values, normals[at]);
  return values;
}

/** The subjects whose rows the columns have absorbed. */
export function absorbedSubjects({ subjectCount, rowSubjects }: Projection): Int32Array {
  const kept = new Set(rowSubjects);
  return indicesWhere(subjectCount, (subject) => !kept.has(subject));
}

/** Orthonormal columns that span the intercept and the covariates. */
export function removedColumns(projection: Projection): Float64Array[] {
  const { subjectCount, normals } = projection;
  if (normals.length === 0) return [new Float64Array(subjectCount).fill(subjectCount ** -0.5)];
  return Array.from(absorbedSubjects(projection), (subject) =>
    toSubjects({ ...projection, rowSubjects: [subject] }, Float64Array.of(1)),
  );
}

/** Takes orthonormal columns out of the values, in place. */
export function without(columns: Float64Array[], values: Float64Array): Float64Array {
  for (const column of columns) {
    const along = innerProduct(column, values);
    for (let index = 0; index < values.length; index++) values[index] -= along * column[index];
  }
  return values;
}

function reflect(values: Float64Array, { subjects, entries }: Normal): void {
  let factor = 0;
  for (let at = 0; at < entries.length; at++) factor += entries[at] * values[subjects[at]];
  factor *= 2;
  for (let at = 0; at < entries.length; at++) values[subjects[at]] -= factor * entries[at];
}

function centre(values: Float64Array): void {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  const average = total / values.length;
  for (let index = 0; index < values.length; index++) values[index] -= average;
}

/**
 * Removes an intercept and covariates from one value per subject. With covariates it gives coordinates in an
 * orthonormal basis of the residual space, so that rows stay uncorrelated and can be permuted. Householder
 * reflections keep that basis close to the identity: each row stands for one subject and keeps that subject's
 * permutation group, and one subject's row per column is absorbed into the rest.
 */
export class Residualiser implements Projection {
  /** The subject that each row stands for. */
  rowSubjects: number[];
  readonly normals: Normal[] = [];

  /** Given each subject's group, each group's mean is removed, by a reflection that stays within the group. */
  constructor(
    readonly subjectCount: number,
    groups: number[] = [],
  ) {
    this.rowSubjects = Array.from({ length: subjectCount }, (_, subject) => subject);
    for (const group of new Set(groups)) this.absorb(Float64Array.from(groups, (other) => Number(other === group)));
  }

  /** Adds a covariate column. False if the earlier ones already determine it. */
  add(column: Float64Array): boolean {
    if (this.normals.length === 0) this.absorb(new Float64Array(this.subjectCount).fill(1));
    const centred = column.slice();
    centre(centred);
    return this.absorb(centred);
  }

  /** Overwrites the start of `values` with the rows. */
  toRows(values: Float64Array): void {
    centre(values);
    if (this.normals.length === 0) return;
    for (const normal of this.normals) reflect(values, normal);
    for (let row = 0; row < this.rowSubjects.length; row++) values[row] = values[this.rowSubjects[row]];
  }

  toSubjects(rows: Float64Array): Float64Array {
    return toSubjects(this, rows);
  }

  private absorb(column: Float64Array): boolean {
    const size = Math.sqrt(innerProduct(column, column));
    for (const earlier of this.normals) reflect(column, earlier);
    const normal = new Float64Array(this.subjectCount);
    for (const subject of this.rowSubjects) normal[subject] = column[subject];
    const remaining = Math.sqrt(innerProduct(normal, normal));
    if (remaining <= 1e-6 * size) return false;

    const pivot = this.rowSubjects.reduce((best, other) =>
      Math.abs(normal[other]) > Math.abs(normal[best]) ? other : best,
    );
    normal[pivot] += Math.sign(normal[pivot]) * remaining;
    const length = Math.sqrt(innerProduct(normal, normal));
    const subjects = indicesWhere(normal.length, (subject) => normal[subject] !== 0);
    this.normals.push({ subjects, entries: Float64Array.from(subjects, (subject) => normal[subject] / length) });
    this.rowSubjects = this.rowSubjects.filter((subject) => subject !== pivot);
    return true;
  }
}
