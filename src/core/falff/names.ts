import { tally } from '../cohort/lists';
import { pathParts } from '../cohort/pairing/subject-ids';
import { OCCASION } from '../cohort/pairing/vocabulary';
import { withoutImageExtension } from '../formats/image-names';

/** A subject's label, or a long number such as those of the HCP. */
const LABEL = /(?<![a-z0-9])(?:sub-[a-z0-9]|(?:subject|subj|sub|participant)[-_ ]?\d)|^\d{5,}(?![a-z0-9])/i;

/** Such as CON01, where no other series shows which folder is the subject's. */
const CODE = /^[a-z]*[-_]?\d{2,}$/i;

/** Words that say what a series or its folder holds, and not whose it is. */
const KIND_WORDS =
  /rest(ing)?|state|rs|f?mri|func(tional)?|bold|epi|data|study|project|raw|filtered|clean(ed)?|denoised|preproc(essed)?|nifti|images?|series|4d|[^a-z]/gi;

function namesNobody(name: string): boolean {
  return !/\d\d/.test(name.replace(OCCASION, '')) && name.replace(OCCASION, '').replace(KIND_WORDS, '') === '';
}

/** For a lone series with a name such as rest.nii, the nearest folder that can be its subject's. */
function ownerOf(stem: string, folders: string[]): string | undefined {
  return namesNobody(stem)
    ? folders
        .slice(-3)
        .filter((folder) => !namesNobody(folder))
        .at(-1)
    : undefined;
}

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
  const uses = tally(keys);
  const taken = new Set<string>();
  return stems.map((stem, at) => {
    const labelled = LABEL.test(stem);
    const alone = uses.get(keys[at]) === 1;
    // A subject's folder may have the name of one that all share, as in 01/01 beside 02/01.
    const own = folders[at].filter(
      (folder, depth, list) =>
        !shared.has(folder) || (list.lastIndexOf(folder) > depth && folders.some((other) => other[depth] !== folder)),
    );
    const coded =
      own.length > 0
        ? []
        : folders[at]
            .slice(-2)
            .filter((folder) => CODE.test(folder) && folder.search(OCCASION) < 0 && !stem.includes(folder));
    const subject = labelled
      ? undefined
      : (folders[at].filter((folder) => LABEL.test(folder)).at(-1) ??
        coded.at(-1) ??
        (paths.length === 1 ? ownerOf(stem, folders[at]) : undefined));
    const telling = [...new Set(folders[at].filter((folder) => folder === subject || own.includes(folder)))];
    const lead = labelled && alone ? [] : telling.filter((folder) => !`_${stem}_`.includes(`_${folder}_`));
    const wanted = [...lead, stem].join('_');
    let name = wanted;
    for (let copy = 2; taken.has(keyOf(name)); copy++) name = `${wanted}_copy${copy}`;
    taken.add(keyOf(name));
    return `${name}_falff`;
  });
}
