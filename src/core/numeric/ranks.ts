import { RadixSorter } from './radix-sort';

let sorter = new RadixSorter(new Float32Array(0));

/** The values' indices in rising order, valid until the next call. */
function orderOf(values: Float64Array): Int32Array {
  if (sorter.keys.length < values.length) sorter = new RadixSorter(new Float32Array(values.length));
  sorter.keys.set(values);
  const { keys } = sorter;
  const order = sorter.sort(values.length);
  // The keys have single precision, so a run of equal ones may hold different values.
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (end < values.length && keys[order[end]] === keys[order[start]]) end++;
    if (end > start + 1) order.subarray(start, end).sort((one, other) => values[one] - values[other]);
  }
  return order;
}

/** Each value's rank, from 1. Ties share their mean rank. */
export function ranksOf(values: Float64Array): Float64Array {
  const [order, ranks] = [orderOf(values), new Float64Array(values.length)];
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (end < values.length && values[order[end]] === values[order[start]]) end++;
    for (let at = start; at < end; at++) ranks[order[at]] = (start + 1 + end) / 2;
  }
  return ranks;
}
