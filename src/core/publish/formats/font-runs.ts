import type { PublishingAssets, SystemFont } from './assets';

/** The shipped font has all of these, and most text has no others. */
const PLAIN = /^[\u0020-\u017f−–]*$/;

/** A text in stretches of one font each. A stretch in the shipped font has none. */
export function fontRuns(text: string, { fontFor }: PublishingAssets): { text: string; font: SystemFont | null }[] {
  if (PLAIN.test(text)) return [{ text, font: null }];
  const runs: ReturnType<typeof fontRuns> = [];
  for (const letter of text) {
    const [font, last] = [fontFor(letter) ?? null, runs.at(-1)];
    if (last?.font === font) last.text += letter;
    else runs.push({ text: letter, font });
  }
  return runs;
}
