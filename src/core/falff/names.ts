import { withoutImageExtension } from '../formats/image-names';
import { pathParts } from '../cohort/subject-ids';

/** A subject's label, or a long number such as those of the HCP. */
const LABEL = /(?<![a-z0-9])(?:sub-[a-z0-9]|(?:subject|subj|sub|participant)[-_ ]?\d)|^\d{5,}(?![a-z0-9])/i;

/** File systems may ignore case and the form of accents. */
function keyOf(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/**
 * The name of each series' map, without its extension. It is the series' own, led by the folders that tell it from
 * the others or that name its subject, unless it already names the subject and is unique. No two are alike.
 */
export function falffNames(paths: string[]): string[] {
  const parts = paths.map((path) => pathParts(path).map((part) => part.replace(/:$/, '')));
  const stems = parts.map((list) => withoutImageExtension(list[list.length - 1]));
  const folders = parts.map((list) => list.slice(0, -1).filter(Boolean));
  const keys = stems.map(keyOf);
  const shared = new Set(folders.at(0)?.filter((folder) => folders.every((list) => list.includes(folder))));
  const taken = new Set<string>();
  return stems.map((stem, at) => {
    const labelled = LABEL.test(stem);
    const alone = keys.indexOf(keys[at]) === keys.lastIndexOf(keys[at]);
    const subject = labelled ? undefined : folders[at].filter((folder) => LABEL.test(folder)).at(-1);
    const telling = folders[at].filter((folder) => folder === subject || !shared.has(folder));
    const lead = labelled && alone ? [] : telling.filter((folder) => !`_${stem}_`.includes(`_${folder}_`));
    const wanted = [...lead, stem].join('_');
    let name = wanted;
    for (let copy = 2; taken.has(keyOf(name)); copy++) name = `${wanted}_copy${copy}`;
    taken.add(keyOf(name));
    return `${name}_falff`;
  });
}
