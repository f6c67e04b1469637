// What a file's name says about it. An image is one .nii file, or a .hdr and an .img of one name.

const IMAGE = /\.(nii|hdr|img)(\.gz)?$/i;
const PAIR = /^(.*)\.(hdr|img)(\.gz)?$/is;

export function isImageName(name: string): boolean {
  return IMAGE.test(name);
}

export function withoutImageExtension(name: string): string {
  return name.replace(IMAGE, '');
}

/** For each part of a pair, the paths that it may have, likeliest first. */
export interface PairNames {
  header: string[];
  data: string[];
  /** SPM's file of the image's position. */
  matrix: string[];
}

/** Null unless the path is one half of a pair. */
export function pairNames(path: string): PairNames | null {
  const match = PAIR.exec(path);
  if (!match) return null;
  const [, stem, given] = match;
  const zipped = match.at(3);
  const names = (part: string): string[] => {
    if (part === given.toLowerCase()) return [path];
    const cases = given === given.toUpperCase() ? [part.toUpperCase(), part] : [part, part.toUpperCase()];
    return (zipped ? [zipped, ''] : ['', '.gz']).flatMap((ending) => cases.map((one) => `${stem}.${one}${ending}`));
  };
  return { header: names('hdr'), data: names('img'), matrix: names('mat') };
}

/** Every path that reading this image may open, whether or not a file is there. */
export function imageParts(path: string): string[] {
  const names = pairNames(path);
  return names ? [...names.header, ...names.data, ...names.matrix] : [path];
}

/** A pair is kept as its .img. Half a pair is kept too, so that the data check can name it. */
export function oncePerImage(paths: string[]): string[] {
  const all = new Set(paths);
  return [...all].filter((path) => !pairNames(path)?.data.some((data) => data !== path && all.has(data)));
}
