/** The width of a text, in any unit. */
export type Measure = (text: string) => number;

/** A no-break space holds its neighbours together. */
export function wordsIn(text: string): string[] {
  return text.split(/[^\S\u00a0]+/).filter(Boolean);
}

/** A word that is too wide, in pieces that fit. It is parted after a hyphen or the like where it has one. */
export function partWord(word: string, width: number, measure: Measure): string[] {
  if (measure(word) <= width) return [word];
  const units = word.split(/(?<=[-_/\u00a0])/).flatMap((unit) => (measure(unit) > width ? Array.from(unit) : unit));
  const pieces = units.slice(0, 1);
  for (const unit of units.slice(1)) {
    if (measure(pieces[pieces.length - 1] + unit) <= width) pieces[pieces.length - 1] += unit;
    else pieces.push(unit);
  }
  return pieces;
}

/** Lines that hold the whole text, none wider than `width`. The first is shorter by `indent`. */
export function wrapText(text: string, width: number, measure: Measure, indent = 0): string[] {
  const lines: string[] = [];
  for (const word of wordsIn(text)) {
    const last = lines.length - 1;
    const longer = `${lines[last]} ${word}`;
    if (last >= 0 && measure(longer) <= width - (last === 0 ? indent : 0)) lines[last] = longer;
    else lines.push(...partWord(word, width - (last < 0 ? indent : 0), measure));
  }
  return lines;
}
