// The one list of formats. A file is known by its first bytes, and by its name only where those say nothing.
import { InputError } from '../../contract/common/problem';
import { afni } from './afni/afni';
import { startText } from './bytes';
import { cifti } from './cifti/read';
import { truncatedImage } from './faults';
import type { Content, Format } from './format';
import { annotation } from './freesurfer/annotation';
import { mgh } from './freesurfer/mgh';
import { curv, freesurferMesh, textMesh } from './freesurfer/surface';
import { gifti } from './gifti/read';
import { minc1 } from './minc/minc1';
import { minc2 } from './minc/minc2';
import { mniObject } from './mni-object';
import { nifti, niftiPair } from './nifti/nifti';
import type { Source } from './source';
import { vertexText } from './vertex-text';

/** Half of a pair may start with any bytes, so pairs come first. CIFTI is a kind of NIfTI. */
const FORMATS: Format[] = [
  niftiPair,
  afni,
  cifti,
  nifti,
  mgh,
  minc1,
  minc2,
  gifti,
  curv,
  freesurferMesh,
  textMesh,
  mniObject,
  annotation,
  vertexText,
];

/** Files that are known and not read, by their first bytes. */
const REFUSED: [start: RegExp, cause: string, remedy: string][] = [
  [/^[^]{128}DICM/, 'This is a DICOM file.', 'Convert it to NIfTI with dcm2niix, and register it to a template.'],
  [/^NRRD000/, 'This is a NRRD image.', 'Save it as NIfTI, in 3D Slicer or ITK-SNAP.'],
  [
    /^#!ascii label/,
    "This is a FreeSurfer label, which lists one region's vertices. It is not a subject's map.",
    'Choose a file with a value for every vertex or voxel.',
  ],
];

export async function openContent(source: Source): Promise<Content> {
  const format = FORMATS.find((one) => one.owns(source));
  if (format) return format.open(source);
  const { path: file, start } = source;
  if (start.length < 4) throw truncatedImage(file);
  const [, cause, remedy] = REFUSED.find(([pattern]) => pattern.test(startText(start))) ?? [
    null,
    'This is not a NIfTI image, nor one in Analyze, MGH, AFNI or MINC format.',
    'Convert it to a single NIfTI file (.nii or .nii.gz).',
  ];
  throw new InputError({ file, cause, remedy });
}
