import { clear, doubles, integers, matrix, type Doubles, type Integers, type Matrix } from '../numeric/heap';
import { addNormals, combine, dot, factorisePrecision, substitute } from '../numeric/kernels';
import type { Random } from '../numeric/random';

/** The posterior at one scale of the field: the Cholesky factor F of its precision, and F⁻¹·linear. */
interface Factorised {
  scale: number;
  logEvidence: number;
  readonly factor: Matrix;
  readonly solved: Matrix;
}

/**
 * The normal posterior of all subjects' coefficients e of one sign. Were the field multiplied by g, each
 * subject's precision would be I + g²·gram, and the linear term g times that subject's column of `linear`.
 */
export class EffectPosterior {
  /** Only its lower triangle counts. */
  readonly gram: Matrix;
  readonly linear: Matrix;
  private readonly work: Doubles;
  private readonly seeds: Integers = integers(16);
  /** The last two scales asked for, so that neither outcome of a proposal is factorised twice. */
  private readonly kept: Factorised[];

  constructor(size: number, subjectCount: number) {
    this.gram = matrix(size, size);
    this.linear = matrix(size, subjectCount);
    this.work = doubles(size * size + 1);
    this.kept = [0, 1].map(() => ({
      scale: NaN,
      logEvidence: 0,
      factor: matrix(size, size),
      solved: matrix(size, subjectCount),
    }));
  }

  /** Back to the prior. The caller then adds to `gram` and `linear`. */
  clear(): void {
    clear(this.gram.values);
    clear(this.linear.values);
    for (const factorised of this.kept) factorised.scale = NaN;
  }

  /** The log-likelihood with e integrated out, less that with no voxel active. */
  logEvidence(scale: number): number {
    return this.at(scale).logEvidence;
  }

  /** Basis functions × subjects, valid until the next call. A scale of 0 draws from the prior. */
  draw(scale: number, random: Random): Matrix {
    const { factor, solved } = this.drawHalf(scale, random);
    if (scale !== 0) substitute(factor, solved, true);
    return solved;
  }

  /** As `draw`, before the last step: the coefficients are (Fᵀ)⁻¹ times `solved`, unless the scale is 0. */
  drawHalf(scale: number, random: Random): Pick<Factorised, 'factor' | 'solved'> {
    const drawn = scale === 0 ? this.kept[0] : this.at(scale);
    const { solved } = drawn;
    drawn.scale = NaN;
    addNormals(solved.values, scale, random.fillWords(this.seeds));
    for (let row = 0; row < solved.rows; row++) {
      for (let pad = solved.columns; pad < solved.stride; pad++) solved.values[row * solved.stride + pad] = 0;
    }
    return drawn;
  }

  private at(scale: number): Factorised {
    const { kept } = this;
    if (kept[0].scale !== scale) kept.reverse();
    const [factorised] = kept;
    if (factorised.scale === scale) return factorised;
    const { factor, solved } = factorised;
    const logDeterminant = factorisePrecision(factor, this.gram, scale * scale, this.work);
    combine(solved.values, this.linear.values, 1);
    substitute(factor, solved, false);
    factorised.scale = scale;
    factorised.logEvidence = (scale * scale * dot(solved.values, solved.values)) / 2 - solved.columns * logDeterminant;
    return factorised;
  }
}
