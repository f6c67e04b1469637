// The files in which FreeSurfer and FSL describe a group analysis, as rows of cells under a header.
import { InputError } from '../../../contract/common/problem';

function wordsByLine(text: string): string[][] {
  return text.split(/\r\n?|\n/).map((line) => line.trim().split(/\s+/).filter(Boolean));
}

/** An FSGD file has a line "Input ID CLASS VALUE…" for each subject, and names the values under "Variables". */
function groupDescriptor(file: string, text: string): string[][] {
  const lines = wordsByLine(text);
  const isKeyed =
    (key: string) =>
    (words: string[]): boolean =>
      words.at(0)?.toLowerCase() === key;
  const header = ['fsid', 'Class', ...(lines.find(isKeyed('variables'))?.slice(1) ?? [])];
  // Every line keeps its place, so that messages give its number in the file.
  const rows = lines.map((words) => (isKeyed('input')(words) ? words.slice(1) : []));
  const short = rows.findIndex(({ length }) => length > 0 && length !== header.length);
  if (short < 0) return [header, ...rows.slice(1)];
  const cause = `Line ${short + 1} does not have an ID, a class and one value for each of the variables.`;
  throw new InputError({ file, cause, remedy: 'Correct that line, or the line "Variables".' });
}

/** FSL's design.mat has a row of numbers for each volume, below the line "/Matrix". Its columns are called EV1, EV2 and so on. */
function designMatrix(file: string, text: string): string[][] {
  const lines = wordsByLine(text);
  const stated = (key: string): number => Number(lines.find(([first]) => first === key)?.[1]);
  const start = lines.findIndex(([first]) => first === '/Matrix');
  const rows = lines.slice(start + 1).filter(({ length }) => length > 0);
  const [width, count] = [stated('/NumWaves'), stated('/NumPoints')];
  if (start < 0 || rows.length === 0 || rows.length !== count || rows.some(({ length }) => length !== width)) {
    const cause = 'This FSL design matrix does not have the rows and columns that its header states.';
    throw new InputError({ file, cause, remedy: 'Write it again with Glm or Text2Vest.' });
  }
  const header = rows[0].map((_, at) => `EV${at + 1}`);
  return lines.map((words, at) => (at < start ? [] : at === start ? header : words));
}

/** Null for any other text. */
export function designFileCells(file: string, text: string): string[][] | null {
  if (/^GroupDescriptorFile\s/im.test(text.slice(0, 2000))) return groupDescriptor(file, text);
  return /^\/NumWaves\s/m.test(text.slice(0, 2000)) ? designMatrix(file, text) : null;
}
