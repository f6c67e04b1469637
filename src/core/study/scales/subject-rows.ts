// Arithmetic on a chunk of images with a row per subject, on the kernels' heap.
import { absorbedSubjects, type Normal, type Projection } from '../../design/residualiser';
import { clear, floats, matrix, rowsOf, withHeap, type Floats, type Matrix } from '../../numeric/heap';
import { addProducts, addScaled, combine, dot, multiplyEach } from '../../numeric/kernels';
import { gatherVoxels, type ImageStack } from '../image-stack';
import { CHUNK_SLOTS } from '../working-copy/layout';

/** A mean square below this is what rounding leaves where a filter took everything, as at a lone voxel. */
const EMPTY = 1e-10;
/** A pattern with less of its variance left is the others over again. */
const NOTHING_NEW = 1e-6;

export class SubjectRows {
  readonly matrix: Matrix;
  readonly rows: Floats[];
  private readonly work = floats(CHUNK_SLOTS);
  private readonly absorbed: Int32Array;

  constructor(private readonly projection: Projection) {
    this.matrix = matrix(projection.subjectCount, CHUNK_SLOTS);
    this.rows = rowsOf(this.matrix);
    this.absorbed = absorbedSubjects(projection);
  }

  /** Takes the ordinary residuals at these voxels. The stack's own rows mix each subject with the others. */
  gather(stack: ImageStack, voxels: Int32Array): void {
    const { rowSubjects, normals } = this.projection;
    clear(this.matrix.values);
    withHeap(() => rowsOf(gatherVoxels(stack, voxels)).forEach((row, at) => this.rows[rowSubjects[at]].set(row)));
    for (const normal of [...normals].reverse()) this.reflect(normal);
  }

  /** Each round scales the voxels, multiplies each subject by a weight and removes the covariates again. */
  weigh(rounds: Float64Array[]): void {
    for (const weights of rounds) {
      this.scaleVoxels(weights);
      this.project();
    }
    this.scaleVoxels();
  }

  /** Takes out of each voxel what the patterns have there. Those must be scaled, and at right angles to one another. */
  remove(patterns: SubjectRows[]): void {
    const { rows, work } = this;
    if (patterns.length === 0) return;
    for (const pattern of patterns) {
      clear(work);
      rows.forEach((row, subject) => addProducts(work, row, pattern.rows[subject]));
      combine(work, work, -1 / rows.length);
      rows.forEach((row, subject) => addProducts(row, work, pattern.rows[subject]));
    }
    this.scaleVoxels(undefined, NOTHING_NEW);
  }

  sumsOfSquares(): Float64Array {
    return Float64Array.from(this.rows, (row) => dot(row, row));
  }

  /** To a mean square of 1, before the weights. */
  private scaleVoxels(weights?: Float64Array, least = EMPTY): void {
    const { rows, work } = this;
    clear(work);
    for (const row of rows) addProducts(work, row, row);
    for (let slot = 0; slot < CHUNK_SLOTS; slot++)
      work[slot] = work[slot] > least * rows.length ? Math.sqrt(rows.length / work[slot]) : 0;
    rows.forEach((row, subject) => multiplyEach(row, row, work, weights?.[subject]));
  }

  private project(): void {
    const { rows, work } = this;
    const { normals } = this.projection;
    if (normals.length === 0) {
      clear(work);
      for (const row of rows) addScaled(work, row, 1 / rows.length);
      for (const row of rows) addScaled(row, work, -1);
      return;
    }
    for (const normal of normals) this.reflect(normal);
    for (const subject of this.absorbed) clear(rows[subject]);
    for (const normal of [...normals].reverse()) this.reflect(normal);
  }

  private reflect({ subjects, entries }: Normal): void {
    const { rows, work } = this;
    clear(work);
    subjects.forEach((subject, at) => addScaled(work, rows[subject], entries[at]));
    subjects.forEach((subject, at) => addScaled(rows[subject], work, -2 * entries[at]));
  }
}
