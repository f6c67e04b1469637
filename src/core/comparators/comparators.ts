import type { Comparator, Screen } from '../../contract/follow-ups/comparison';
import { CONFIRMATION_LEVEL } from '../../contract/run/maps';
import type { Labelling } from '../space/atlas/atlas';
import { precisionOf, type VolumeStudy } from '../study/study';
import { testCorrelations, type CorrelationTests } from './correlation-tests';
import { integratedSets, smoothCorrelations, type TestedSet } from './integrated';
import { regionsOf, type Regions } from './regions';
import { sampleCorrelations } from './sample-correlations';
import { testClusterMass, type Drawing, type TestedCluster } from './usual-test';

export const INTEGRATED_QUANTILES = { 'integrated-95': 0.95, 'integrated-90': 0.9 } as const;
const SCREEN_OF = { 'screen-95': 'integrated-95', 'screen-90': 'integrated-90' } as const;
export type IntegratedName = keyof typeof INTEGRATED_QUANTILES;

/** The paper's comparators and the usual cluster test, on one study. Each is worked out when it is first asked for. */
export class Comparators {
  readonly regions: Regions;
  /** n − q − 2 */
  readonly degreesOfFreedom: number;
  private readonly correlations: { voxels: Float64Array; regions: Float64Array };
  private readonly sets: Partial<Record<IntegratedName, TestedSet[]>> = {};
  private voxelTests?: CorrelationTests;
  private smoothed?: Float64Array;
  private massTests?: TestedCluster[];

  constructor(
    private readonly study: VolumeStudy,
    labelling: Labelling | null,
    private readonly drawing: Drawing,
  ) {
    this.regions = regionsOf(study.mask, labelling);
    this.degreesOfFreedom = precisionOf(study.summary) + 1;
    this.correlations = sampleCorrelations(study, this.regions);
  }

  voxelwise(): CorrelationTests {
    return (this.voxelTests ??= testCorrelations(this.correlations.voxels, this.degreesOfFreedom));
  }

  /** One test for each of the regions. */
  regionwise(): CorrelationTests {
    return testCorrelations(this.correlations.regions, this.degreesOfFreedom);
  }

  integrated(name: IntegratedName): TestedSet[] {
    this.smoothed ??= smoothCorrelations(this.study.mask, this.correlations.voxels);
    return (this.sets[name] ??= integratedSets(this.study, this.smoothed, INTEGRATED_QUANTILES[name]));
  }

  clusterMass(): TestedCluster[] {
    return (this.massTests ??= testClusterMass(this.study, this.drawing));
  }

  /** −1, 0 or 1 per mask voxel. */
  signs(name: Comparator | Screen): Int8Array {
    if (name === 'voxelwise') return this.voxelwise().signs;
    if (name === 'regionwise') {
      const { signs } = this.regionwise();
      return Int8Array.from(this.regions.places, (region) => (region < 0 ? 0 : signs[region]));
    }
    const signs = new Int8Array(this.study.mask.voxels.length);
    if (name === 'cluster-mass') {
      for (const { voxels, sign, p } of this.clusterMass())
        if (p <= CONFIRMATION_LEVEL) for (const voxel of voxels) signs[voxel] = sign;
      return signs;
    }
    const untested = name === 'screen-95' || name === 'screen-90';
    for (const { members, sign, significant } of this.integrated(untested ? SCREEN_OF[name] : name))
      if (untested || significant) for (const voxel of members) signs[voxel] = sign;
    return signs;
  }
}
