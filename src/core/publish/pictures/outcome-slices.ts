import type { MethodMaps } from '../../../contract/follow-ups/comparison';
import { OUTCOMES } from '../../simulation/scoring';
import { Neighbourhood } from '../../space/neighbours';
import { chooseSlices } from './slice-choice';
import { viewAxis } from './slices';

/** Positions in mm that show the true regions, the largest first served. */
export function outcomeSlices({ mask, panels }: MethodMaps, count: number): number[] {
  const real = panels[0].values.map((_, voxel) =>
    Number(panels.some(({ values }) => values[voxel] !== 0 && values[voxel] !== OUTCOMES.falsePositive)),
  );
  const regions = new Neighbourhood(mask, 6).components(real).sort((one, other) => other.length - one.length);
  return chooseSlices(
    mask,
    regions.map((members) => ({ members })),
    viewAxis(mask.grid),
    count,
  );
}
