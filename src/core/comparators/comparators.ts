import { COMPARATOR_NAMES, type Comparator, type Screen } from '../../contract/follow-ups/comparison';
import { CONFIRMATION_LEVEL } from '../../contract/run/maps';
import type { Labelling } from '../space/atlas/atlas';
import { volumeStudy, type Study } from '../study/study';
import type { CorrelationTests } from './correlation-tests';
import { integratedSets, smoothCorrelations, type TestedSet } from './integrated';
import { regionsOf, type Regions } from './regions';
import { usualMethodsOf } from './usual-methods';
import type { Drawing, TestedCluster, UsualMethods } from './usual-test';

export const INTEGRATED_QUANTILES = { 'integrated-95': 0.95, 'integrated-90': 0.9 } as const;
const SCREEN_OF = { 'screen-95': 'integrated-95', 'screen-90': 'integrated-90' } as const;
export type IntegratedName = keyof typeof INTEGRATED_QUANTILES;

/** The paper's comparators and the usual cluster test, on one study. Each is worked out when it is first asked for. */
export class Comparators {
  readonly regions: Regions;
  /** Those that the study's question and space allow. */
  readonly names: Comparator[];
  readonly degreesOfFreedom: number;
  private readonly usual: UsualMethods;
  private readonly sets: Partial<Record<IntegratedName, TestedSet[]>> = {};
  private tests?: ReturnType<UsualMethods['tests']>;
  private smoothed?: Float64Array;
  private massTests?: TestedCluster[];

  constructor(
    private readonly study: Study,
    labelling: Labelling | null,
    private readonly drawing: Drawing,
  ) {
    this.regions = regionsOf(study.mask, labelling);
    this.usual = usualMethodsOf(study);
    this.degreesOfFreedom = this.usual.degreesOfFreedom;
    const isIntegrated = this.usual.screensCorrelations && !study.mask.surface;
    const isAllowed: Record<Comparator, boolean> = {
      voxelwise: true,
      regionwise: this.regions.names.length > 0,
      'integrated-95': isIntegrated,
      'integrated-90': isIntegrated,
      'cluster-mass': this.usual.clusterMass !== null,
    };
    this.names = COMPARATOR_NAMES.filter((name) => isAllowed[name]);
  }

  voxelwise(): CorrelationTests {
    return (this.tests ??= this.usual.tests(this.regions)).voxels;
  }

  /** One test for each of the regions. */
  regionwise(): CorrelationTests {
    return (this.tests ??= this.usual.tests(this.regions)).regions;
  }

  integrated(name: IntegratedName): TestedSet[] {
    const study = volumeStudy(this.study);
    this.smoothed ??= smoothCorrelations(study.mask, this.voxelwise().correlations);
    return (this.sets[name] ??= integratedSets(study, this.smoothed, INTEGRATED_QUANTILES[name]));
  }

  clusterMass(): TestedCluster[] {
    return (this.massTests ??= this.usual.clusterMass?.(this.drawing) ?? []);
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
