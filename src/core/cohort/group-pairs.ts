// A set-up may compare several pairs of groups. Each is a run of its own.
import type { DataSetup } from '../../contract/project/project';
import { questionOf } from '../analysis/resolve';

export type Pair = [string, string];

export function chosenPairs(setup: DataSetup): Pair[] {
  const levels = questionOf(setup).groups.map(({ level }) => level);
  return levels.length > 0 ? [[levels[0], levels[1]], ...(setup.furtherPairs ?? [])] : [];
}

export function withPairs(
  column: string,
  [levels, ...furtherPairs]: Pair[],
): Pick<DataSetup, 'compareGroups' | 'furtherPairs'> {
  const comparisons = furtherPairs.length + 1;
  return { compareGroups: { column, levels, ...(comparisons > 1 && { comparisons }) }, furtherPairs };
}

/** The set-up of each run after the first. */
export function furtherSetups(setup: DataSetup): DataSetup[] {
  const pairs = chosenPairs(setup);
  return pairs.slice(1).map((pair) => ({
    ...setup,
    ...withPairs(questionOf(setup).columns[0], [pair, ...pairs.filter((other) => other !== pair)]),
  }));
}
