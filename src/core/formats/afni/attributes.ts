import { numbersIn } from '../bytes';

export interface Attributes {
  numbers(name: string): number[] | null;
  text(name: string): string | null;
}

/** A .HEAD file is a list of attributes, each with a type, a name, a count and that many values. */
export function readAttributes(text: string): Attributes {
  const heading = /type\s{0,9}=\s{0,9}(\w{1,9})-attribute\s+name\s*=\s*(\S+)\s+count\s*=\s*(\d+)\s*/g;
  const values = new Map<string, string>();
  for (let match = heading.exec(text); match; match = heading.exec(text)) {
    const [, type, name, count] = match;
    const start = heading.lastIndex;
    if (type === 'string') {
      // A string starts with a quote and may hold anything, even a heading. A tilde stands for its closing zero.
      values.set(name, text.slice(start + 1, start + 1 + Number(count)).replace(/~\s*$/, ''));
      heading.lastIndex = start + Number(count);
    } else {
      const end = text.indexOf('type', start);
      values.set(name, text.slice(start, end < 0 ? undefined : end));
    }
  }
  return {
    numbers: (name) => (values.has(name) ? numbersIn(values.get(name) ?? '') : null),
    text: (name) => values.get(name) ?? null,
  };
}
