// Results of long benchmarks, kept line by line so that a stopped one goes on where it was.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';

export function keptIn<Value>(file: string): (key: string, compute: () => Promise<Value>) => Promise<Value> {
  mkdirSync(dirname(file), { recursive: true });
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const known = new Map(lines.map((line) => JSON.parse(line) as [string, Value]));
  return async (key, compute) => {
    const value = known.get(key) ?? (await compute());
    if (!known.has(key)) appendFileSync(file, `${JSON.stringify([key, value])}\n`);
    return value;
  };
}

/** "3-5" gives 3, 4 and 5. */
export function seedsIn(range: string): number[] {
  const [first, last = first] = range.split('-').map(Number) as [number, number?];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
