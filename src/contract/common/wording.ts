/** "1 subject", "1,200 subjects" */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c", cut short after `most` names. */
export function listed(names: readonly string[], most = 8): string {
  const shown = names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** Fixed decimals with a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

/** With commas between the thousands, and all the decimals that it has. */
export function describeNumber(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: 12 });
}

export function describeP(p: number | null): string {
  return p === null ? 'not tested' : p < 0.000_95 ? '< 0.001' : p.toFixed(3);
}

/** The decimals that tell one voxel's position from the next, given its sides in mm. */
export function decimalsFor(sides: readonly number[]): number {
  return Math.max(0, Math.ceil(-Math.log10(Math.min(...sides)) - 0.01));
}

/** The decimals that keep an area or a volume at two significant digits or more. */
export function decimalsOfExtent(extent: number): number {
  return extent > 0 ? Math.max(0, 1 - Math.floor(Math.log10(extent))) : 0;
}

export function describeInterval({ lower, upper }: { lower: number; upper: number }): string {
  return `${fixed(lower, 2)} to ${fixed(upper, 2)}`;
}

export function percent(share: number): string {
  return share > 0 && share < 0.005 ? '< 1%' : `${Math.round(100 * share)}%`;
}

/** The parts that are present, as one paragraph. */
export function sentences(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
