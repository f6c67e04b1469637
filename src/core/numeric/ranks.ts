/** Each value's rank, from 1. Ties share their mean rank. */
export function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const countBefore = (value: number, withTies: boolean): number => {
    let [lower, upper] = [0, sorted.length];
    while (lower < upper) {
      const middle = (lower + upper) >> 1;
      if (sorted[middle] < value || (withTies && sorted[middle] === value)) lower = middle + 1;
      else upper = middle;
    }
    return lower;
  };
  return values.map((value) => {
    const before = countBefore(value, false);
    return (before + 1 + (sorted[before + 1] === value ? countBefore(value, true) : before + 1)) / 2;
  });
}
