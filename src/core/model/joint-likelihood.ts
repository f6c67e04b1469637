import { floats, rowsOf, type Floats, type Matrix } from '../numeric/heap';
import { dot } from '../numeric/kernels';
import type { Random } from '../numeric/random';
import type { Field } from './field';
import { VoxelTerms, type Likelihood, type SignTerms } from './likelihood';
import { SubjectEffects, type Pair } from './subject-effects';

/** The inverse gamma prior of each noise variance. */
export interface NoisePrior {
  shape: number;
  scale: number;
}

export const VAGUE_NOISE_PRIOR: NoisePrior = { shape: 0.001, scale: 0.001 };

/** ρ at an active voxel, from the field and the two noise variances. */
export function jointCorrelation(value: number, firstVariance: number, secondVariance: number): number {
  const square = value * value;
  return (value * Math.abs(value)) / Math.sqrt((square + firstVariance) * (square + secondVariance));
}

/**
 * The paper's model, written in Y₁ and Y₂: where ξ > ω both hold ξ·E₊; where ξ < −ω they hold |ξ|·E₋ and
 * −|ξ|·E₋; everywhere each has its own white noise of variance τₖ².
 */
export class JointLikelihood implements Likelihood {
  readonly terms: VoxelTerms;
  /** τ₁² and τ₂² per voxel. */
  readonly noiseVariance: Pair<Float64Array>;
  private readonly effects: SubjectEffects;
  private readonly subjectCount: number;
  /** Σ Yₖ² per voxel. */
  private readonly energy: Float64Array[];
  private readonly positiveSums: Floats;
  private readonly negativeSums: Floats;

  /** The images are voxels × subjects. */
  constructor(
    basis: Matrix,
    images: Pair<Matrix>,
    private readonly prior: NoisePrior = VAGUE_NOISE_PRIOR,
  ) {
    const voxelCount = basis.columns;
    this.terms = new VoxelTerms(voxelCount);
    this.noiseVariance = [new Float64Array(voxelCount).fill(1), new Float64Array(voxelCount).fill(1)];
    this.effects = new SubjectEffects(basis, images);
    this.subjectCount = images[0].columns;
    this.energy = images.map((image) => Float64Array.from(rowsOf(image), (row) => dot(row, row)));
    this.positiveSums = floats(3 * voxelCount);
    this.negativeSums = floats(3 * voxelCount);
  }

  update(field: Field, random: Random): void {
    this.effects.draw(this.positiveSums, field, 1, this.noiseVariance, random);
    this.effects.draw(this.negativeSums, field, -1, this.noiseVariance, random);
    this.drawNoise(field, 0, random);
    this.drawNoise(field, 1, random);
    this.writeTerms(this.terms.positive, this.positiveSums, 1);
    this.writeTerms(this.terms.negative, this.negativeSums, -1);
  }

  baseline(): number {
    const [first, second] = this.noiseVariance;
    let deviance = 0;
    for (let voxel = 0; voxel < first.length; voxel++) {
      deviance += this.subjectCount * Math.log(first[voxel] * second[voxel]);
      deviance += this.energy[0][voxel] / first[voxel] + this.energy[1][voxel] / second[voxel];
    }
    return -deviance / 2;
  }

  correlation(voxel: number, value: number): number {
    return jointCorrelation(value, this.noiseVariance[0][voxel], this.noiseVariance[1][voxel]);
  }

  private drawNoise(field: Field, modality: 0 | 1, random: Random): void {
    const shape = this.prior.shape + this.subjectCount / 2;
    for (let voxel = 0; voxel < field.voxelCount; voxel++) {
      const value = field.values[voxel];
      let residual = this.energy[modality][voxel];
      if (Math.abs(value) > field.threshold) {
        const sums = value > 0 ? this.positiveSums : this.negativeSums;
        const loading = modality === 0 ? Math.abs(value) : value;
        residual += loading * (loading * sums[3 * voxel + 2] - 2 * sums[3 * voxel + modality]);
      }
      this.noiseVariance[modality][voxel] = (this.prior.scale + Math.max(residual, 0) / 2) / random.gamma(shape);
    }
  }

  private writeTerms({ slope, curvature }: SignTerms, sums: Floats, sign: 1 | -1): void {
    const [first, second] = this.noiseVariance;
    for (let voxel = 0; voxel < first.length; voxel++) {
      slope[voxel] = (sign * sums[3 * voxel]) / first[voxel] + sums[3 * voxel + 1] / second[voxel];
      curvature[voxel] = sums[3 * voxel + 2] * (1 / first[voxel] + 1 / second[voxel]);
    }
  }
}
