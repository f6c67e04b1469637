// What a file's name says about it. An image is one file, or a header and a data file of one name.

const COMPRESSIONS = ['.gz', '.bz2'];
const ENDINGS = ['', ...COMPRESSIONS];

/** Matches one of these extensions at the end of a name, and captures it and any compression after it. */
export function endingIn(...extensions: string[]): RegExp {
  const anyOf = (texts: string[]): string => `(${texts.join('|').replaceAll('.', '\\.')})`;
  return new RegExp(`\\.${anyOf(extensions)}${anyOf(COMPRESSIONS)}?$`, 'i');
}

const IMAGE = endingIn('nii', 'hdr', 'img', 'mgh', 'mgz', 'mnc', 'head', 'brik');
const SURFACE = endingIn('func.gii', 'shape.gii', 'label.gii', 'surf.gii', 'gii', 'annot');
const MESH = endingIn('surf.gii', 'obj');
const TEXT = endingIn('txt', '1d');
const FREESURFER_MESH = /^[lr]h\.(white|pial|midthickness|graymid|smoothwm|orig|inflated|sphere|sphere\.reg)(\.gii)?$/i;
const LABELS = endingIn('label.gii', 'annot', 'dlabel.nii', 'label');
const PAIR = endingIn('hdr', 'img', 'head', 'brik');

/** For file dialogs, which go by the last extension and may mind its case. */
export const IMAGE_EXTENSIONS = [
  'nii',
  'gz',
  'bz2',
  'img',
  'hdr',
  'mgz',
  'mgh',
  'mnc',
  'HEAD',
  'BRIK',
  'gii',
  'annot',
  'label',
  'txt',
];

export function isImageName(name: string): boolean {
  return IMAGE.test(name);
}

/** GIFTI, and FreeSurfer's files of one hemisphere. CIFTI and folded surfaces have the names of images. */
export function isSurfaceName(name: string): boolean {
  return SURFACE.test(name) || /^[lr]h\./i.test(name);
}

/** A name that a value per vertex in plain text may have, as may many other files. */
export function isTextName(name: string): boolean {
  return TEXT.test(name);
}

export function isParcellationName(name: string): boolean {
  return LABELS.test(name) || SURFACE.test(name);
}

export function isMeshName(name: string): boolean {
  return MESH.test(name) || FREESURFER_MESH.test(name);
}

/** Whether a subject's map on a surface may have this name. */
export function isSurfaceMapName(name: string): boolean {
  return (isImageName(name) || isSurfaceName(name)) && !isMeshName(name) && !LABELS.test(name);
}

export function withoutImageExtension(name: string): string {
  return name.replace(IMAGE, '').replace(SURFACE, '');
}

/** For each part of a pair, the paths that it may have, likeliest first. */
export interface PairNames {
  format: 'analyze' | 'afni';
  header: string[];
  data: string[];
  /** SPM's file of the image's position. */
  matrix: string[];
}

/** Null unless the path is one half of a pair. */
export function pairNames(path: string): PairNames | null {
  const match = PAIR.exec(path);
  if (!match) return null;
  const [stem, given, zipped] = [path.slice(0, match.index), match[1], match.at(2)];
  const names = (part: string, endings = zipped ? [zipped, ''] : ENDINGS): string[] => {
    if (part === given.toLowerCase()) return [path];
    const cases = given === given.toUpperCase() ? [part.toUpperCase(), part] : [part, part.toUpperCase()];
    return endings.flatMap((ending) => cases.map((one) => `${stem}.${one}${ending}`));
  };
  return given.length === 3
    ? { format: 'analyze', header: names('hdr'), data: names('img'), matrix: names('mat') }
    : { format: 'afni', header: names('head', ENDINGS), data: names('brik', ENDINGS), matrix: [] };
}

/** Every path that reading this image may open, whether or not a file is there. */
export function imageParts(path: string): string[] {
  const names = pairNames(path);
  return names ? [...names.header, ...names.data, ...names.matrix] : [path];
}

/** Leaves out a bzip2 file that lies beside its own copy, unpacked or gzipped, which is quicker to read. */
export function withoutArchivedCopies(paths: string[]): string[] {
  const all = new Set(paths);
  return paths.filter((path) => !/\.bz2$/i.test(path) || !['', '.gz'].some((end) => all.has(path.slice(0, -4) + end)));
}

/**
 * A pair is kept as its .img, or as its .HEAD, whose name stays when AFNI compresses the data. Half a pair is kept too,
 * so that the data check can name it.
 */
export function oncePerImage(paths: string[]): string[] {
  const all = new Set(withoutArchivedCopies(paths));
  return [...all].filter((path) => {
    const names = pairNames(path);
    const kept = names?.format === 'afni' ? names.header : names?.data;
    return !kept?.some((other) => other !== path && all.has(other));
  });
}
