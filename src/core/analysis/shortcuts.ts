// Work that is spared for speed alone. Each shortcut changes the draws or the rounding, so the method versions that
// were released without it keep doing without.
import type { Settings } from '../../contract/analysis/settings';

export interface Shortcuts {
  /** The scales are stored in 16 bits, and share their layers. */
  packedScales: boolean;
  /** A dense mesh is fitted on a coarser one. */
  coarseMeshes: boolean;
  /** Blocks among others get functions that hold about 99.9% of the variance of the exact ones. */
  quickBases: boolean;
  /** Chains of the marginal likelihood warm up briefly, seldom rebuild their field, and go on after a near miss. */
  leanChains: boolean;
  /** The joint model's last triangular solve is done on the voxels where they are far fewer than the subjects. */
  fewerSolves: boolean;
  /** Sums over flipped signs are looked up in tables. */
  flipTables: boolean;
}

export function shortcutsOf({ methodVersion }: Pick<Settings, 'methodVersion'>): Shortcuts {
  const third = methodVersion >= 3;
  return {
    packedScales: third,
    coarseMeshes: third,
    quickBases: third,
    leanChains: third,
    fewerSolves: third,
    flipTables: third,
  };
}
