// An atlas's list of region names, in whichever form its tool wrote it.
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import { lineList } from './line-list';
import type { Reading } from './reading';
import { tableList } from './table-list';
import { xmlList } from './xml-list';

const LONGEST_LINE = 2000;
const REMEDY = 'Give a text file with one line per region: its number, then its name.';

function readingsOf(text: string, file: string): Reading[] {
  if (text.trimStart().startsWith('<')) return [xmlList(text, file)];
  const lines = text.split(/\r\n?|\n/, LIMITS.regions + 1);
  if (lines.length > LIMITS.regions || lines.some((line) => line.length > LONGEST_LINE || line.includes('\0')))
    throw new InputError({ file, cause: 'This is not a list of region names.', remedy: REMEDY });
  // A table's row may start with a colour, which is no comment.
  const content = lines.filter((line) => !/^\s*($|%|#(?![\da-f]{6}[\t,;]))/i.test(line));
  const table = tableList(content);
  return table ? [table] : lineList(content.map((line) => line.trim()));
}

/** Each way in which the list can be understood, the likeliest first. There is at least one. */
export function readRegionList(text: string, file: string): Reading[] {
  const readings = readingsOf(text, file).filter(({ entries }) => entries.length > 0);
  if (readings.length === 0) throw new InputError({ file, cause: 'No region names were found.', remedy: REMEDY });
  return readings.map(({ entries, byOrder }) => ({
    entries: entries.map(([label, name]) => [label, name.replace(/\s+/g, ' ')]),
    byOrder,
  }));
}
