import type { Grid, Volume } from '../../../contract/study/space';
import { voxelCount } from '../volume/grid';

/** A scale factor stores the label 3 as 2.99995, and labels in the thousands less closely. */
const TOLERANCE = 0.1;

/** A mask or atlas as whole numbers, with 0 where it is not finite. Null if it holds real fractions. */
export function wholeLabels({ grid, values }: Volume): Volume | null {
  const labels = new Int32Array(values.length);
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (!Number.isFinite(values[voxel])) continue;
    labels[voxel] = Math.round(values[voxel]);
    if (Math.abs(values[voxel] - labels[voxel]) > TOLERANCE) return null;
  }
  return { grid, values: labels };
}

/** Rising, without 0. */
export function labelsIn({ values }: Volume): number[] {
  const labels = new Set<number>();
  for (let voxel = 0; voxel < values.length; voxel++) if (values[voxel] !== 0) labels.add(values[voxel]);
  return [...labels].sort((a, b) => a - b);
}

/** Reduces a probabilistic atlas, given a volume at a time, to each voxel's most probable region. */
export class MostProbable {
  private readonly labels: Int32Array;
  private readonly best: Float32Array;
  private least = 0;
  private most = 0;

  constructor(private readonly grid: Grid) {
    this.labels = new Int32Array(voxelCount(grid));
    this.best = new Float32Array(voxelCount(grid));
  }

  /** A tie goes to the region that was added first. */
  add({ values }: Volume, label: number): void {
    const { labels, best } = this;
    for (let voxel = 0; voxel < values.length; voxel++) {
      const value = Math.fround(values[voxel]);
      if (value < this.least) this.least = value;
      if (!(value > best[voxel])) continue;
      best[voxel] = value;
      labels[voxel] = label;
      if (value > this.most) this.most = value;
    }
  }

  /** Null unless the values were probabilities or percentages, but for interpolation's overshoot. */
  above(probability: number): Volume | null {
    const certain = [1, 100].find((top) => this.most <= 1.05 * top);
    if (certain === undefined || this.least < -0.05 * certain) return null;
    const lowest = Math.fround(probability * certain);
    return { grid: this.grid, values: this.labels.map((label, voxel) => (this.best[voxel] >= lowest ? label : 0)) };
  }
}
