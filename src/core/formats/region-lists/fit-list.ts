// Sets a list of names against the labels that an atlas's image holds.
import { InputError, type Problem } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import { isBackground, type Entry, type Reading } from './reading';

export interface ImageLabels {
  /** Rising, without 0. Of a probabilistic atlas, every volume's number from 1. */
  labels: number[];
  probabilistic: boolean;
}

function span(labels: number[]): string {
  const sorted = [...labels].sort((a, b) => a - b);
  return sorted.length === 1 ? `only ${sorted[0]}` : `${sorted[0]} to ${sorted[sorted.length - 1]}`;
}

/** With as many names as regions, a list without numbers follows the rising labels, and any list the volumes. */
function aligned({ entries, byOrder }: Reading, { labels, probabilistic }: ImageLabels): Entry[] {
  if (!byOrder && !probabilistic) return entries;
  const regions = entries.filter(([label, name]) => label !== 0 || !isBackground(name)).sort(([a], [b]) => a - b);
  const order = [entries, regions].find(({ length }) => length === labels.length);
  return order ? [...order].sort(([a], [b]) => a - b).map(([, name], at) => [labels[at], name]) : entries;
}

/** Refuses a list that would misname every region, and says what else does not fit. */
export function fitRegionList(
  readings: Reading[],
  image: ImageLabels,
  file: string,
): { regionNames: Map<number, string>; problems: Problem[] } {
  const { labels } = image;
  const fits = readings.map((reading) => {
    const entries = aligned(reading, image);
    const names = new Map(entries);
    return { entries, names, byOrder: reading.byOrder, unnamed: labels.filter((label) => !names.has(label)) };
  });
  const { entries, names, byOrder, unnamed } = fits.reduce((best, fit) =>
    fit.unnamed.length < best.unnamed.length ? fit : best,
  );
  const remedy = 'Check that the list belongs to this image.';
  if (unnamed.length === labels.length) {
    const has = byOrder ? `has ${counted(names.size, 'name')} and no numbers` : `numbers ${span([...names.keys()])}`;
    const cause = `The list names none of the atlas's regions: it ${has}, and the image holds ${counted(labels.length, 'label')} (${span(labels)}).`;
    throw new InputError({ file, cause, remedy });
  }
  const zero = names.get(0);
  if (
    zero !== undefined &&
    !isBackground(zero) &&
    unnamed.length > 0 &&
    labels.every((label) => names.has(label - 1))
  ) {
    const cause = `The list seems to count from 0 and the image from 1: it calls 0 "${zero}", and has no name for ${unnamed[unnamed.length - 1]}. Every region would get its neighbour's name.`;
    throw new InputError({ file, cause, remedy: 'Number the list as the image is numbered.' });
  }

  const problems: Problem[] = [];
  const warn = (cause: string, advice = remedy): void =>
    void problems.push({ severity: 'warning', file, cause, remedy: advice });
  const present = new Set(labels);
  const unused = [...names].filter(([label, name]) => !present.has(label) && (label !== 0 || !isBackground(name)));
  if (byOrder && names.size !== labels.length)
    warn(
      `The list has ${counted(names.size, 'name')} and no numbers, and the image ${counted(labels.length, 'label')}. The first name is given to label 1, and so on.`,
      'Check a region that you know, or number the lines.',
    );
  else if (byOrder && labels[labels.length - 1] !== labels.length) {
    const cause = `The list has no numbers, so its names are given to the image's labels in rising order (${span(labels)}).`;
    problems.push({ severity: 'note', file, cause });
  }
  if (unnamed.length > 0)
    warn(
      `The list has no name for ${unnamed.length} of the image's ${counted(labels.length, 'label')}: ${listed(unnamed.map(String))}. The number stands in for the name.`,
    );
  const twice = new Set(
    entries.filter(([label, name]) => present.has(label) && names.get(label) !== name).map(([label]) => label),
  );
  if (twice.size > 0)
    warn(`The list has several names for ${listed([...twice].map(String))}. The last is used.`, 'Keep one for each.');
  if (unused.length > 0) {
    const cause = `The image has no voxel of ${counted(unused.length, 'region')} in the list: ${listed(
      unused.map(([label, name]) => `${name} (${label})`),
      4,
    )}.`;
    problems.push({ severity: 'note', file, cause });
  }
  return { regionNames: new Map([...names].filter(([label]) => present.has(label))), problems };
}
