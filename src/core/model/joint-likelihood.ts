import { floats, rowsOf, type Floats, type Matrix } from '../numeric/heap';
import { dot } from '../numeric/kernels';
import type { Random } from '../numeric/random';
import type { Field } from './field';
import { Gates } from './gates';
import { VoxelTerms, type Likelihood, type ScaleMove, type SignTerms } from './likelihood';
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

/** What the likelihood keeps for one sign. */
interface Side {
  readonly sign: 1 | -1;
  readonly terms: SignTerms;
  readonly effects: SubjectEffects;
  readonly gates: Gates;
  /** Σ Y₁E, Σ Y₂E and Σ E² of each open voxel. */
  readonly sums: Floats;
}

/**
 * The paper's model, written in Y₁ and Y₂: where ξ > ω both hold ξ·E₊; where ξ < −ω they hold |ξ|·E₋ and
 * −|ξ|·E₋; everywhere each has its own white noise of variance τₖ².
 */
export class JointLikelihood implements Likelihood {
  readonly terms: VoxelTerms;
  /** τ₁² and τ₂² per voxel. */
  readonly noiseVariance: Pair<Float64Array>;
  private readonly map: Float32Array;
  private readonly sides: Side[];
  private readonly subjectCount: number;
  /** Σ Yₖ² per voxel. */
  private readonly energy: Float64Array[];

  /** The images are voxels × subjects. `solvesFewer` is as for `SubjectEffects`. */
  constructor(
    basis: Matrix,
    images: Pair<Matrix>,
    private readonly prior: NoisePrior = VAGUE_NOISE_PRIOR,
    solvesFewer = false,
  ) {
    const voxelCount = basis.columns;
    this.terms = new VoxelTerms(voxelCount);
    this.noiseVariance = [new Float64Array(voxelCount).fill(1), new Float64Array(voxelCount).fill(1)];
    this.sides = ([1, -1] as const).map((sign) => {
      const terms = sign > 0 ? this.terms.positive : this.terms.negative;
      const effects = new SubjectEffects(basis, images, solvesFewer);
      return {
        sign,
        terms,
        effects,
        gates: new Gates(sign, terms, voxelCount, images[0].columns),
        sums: floats(3 * voxelCount),
      };
    });
    this.map = new Float32Array(voxelCount);
    this.subjectCount = images[0].columns;
    this.energy = images.map((image) => Float64Array.from(rowsOf(image), (row) => dot(row, row)));
  }

  update(field: Field, random: Random, rescale?: ScaleMove): void {
    const [positive, negative] = this.sides;
    const informed = this.sides.map(({ effects, sign }) => effects.condition(field, sign, this.noiseVariance));
    const scale =
      rescale && informed.includes(true)
        ? rescale((factor) => positive.effects.logEvidence(factor) + negative.effects.logEvidence(factor))
        : 1;
    for (const { effects, gates, sums } of this.sides) {
      gates.draw(field, random);
      effects.drawSums(sums, gates.open, scale, random);
    }
    this.drawNoise(field, 0, random);
    this.drawNoise(field, 1, random);
    this.writeTerms(positive);
    this.writeTerms(negative);
  }

  tune(field: Field): void {
    for (const { gates } of this.sides) gates.tune(field);
  }

  survey({ values, threshold }: Field): void {
    // Without an active voxel, a sign's patterns are drawn from the prior and say nothing.
    for (const { gates, sign } of this.sides) if (values.some((value) => sign * value > threshold)) gates.openAll();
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

  correlations({ values, threshold }: Field): Float32Array {
    const { map } = this;
    for (let voxel = 0; voxel < map.length; voxel++)
      map[voxel] = Math.abs(values[voxel]) > threshold ? this.correlation(voxel, values[voxel]) : 0;
    return map;
  }

  private drawNoise(field: Field, modality: 0 | 1, random: Random): void {
    const shape = this.prior.shape + this.subjectCount / 2;
    for (let voxel = 0; voxel < field.voxelCount; voxel++) {
      const value = field.values[voxel];
      let residual = this.energy[modality][voxel];
      if (Math.abs(value) > field.threshold) {
        const { sums } = this.sides[value > 0 ? 0 : 1];
        const loading = modality === 0 ? Math.abs(value) : value;
        residual += loading * (loading * sums[3 * voxel + 2] - 2 * sums[3 * voxel + modality]);
      }
      this.noiseVariance[modality][voxel] = (this.prior.scale + Math.max(residual, 0) / 2) / random.gamma(shape);
    }
  }

  private writeTerms({ sign, terms: { slope, curvature }, sums, gates }: Side): void {
    const [first, second] = this.noiseVariance;
    for (const voxel of gates.open) {
      slope[voxel] = (sign * sums[3 * voxel]) / first[voxel] + sums[3 * voxel + 1] / second[voxel];
      curvature[voxel] = sums[3 * voxel + 2] * (1 / first[voxel] + 1 / second[voxel]);
    }
  }
}
