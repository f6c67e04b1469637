// The template that a file's name or sidecar says that it lies in.
import type { Problem } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import type { StudyDesign } from '../../contract/study/study';
import { fileName } from '../cohort/pairing/subject-ids';
import { ownerOf, roleNames, studyImages } from './image-numbers';

/** BIDS's and TemplateFlow's labels, or else a well-known name on its own. */
const LABELLED = /(?<![a-z0-9])(?:space|tpl)-([a-z0-9]+)/i;
const WELL_KNOWN = /(?<![a-z])(fsaverage|fs_?LR|MNI152NLin[a-z0-9]+|MNIInfant|MNIPediatricAsym)/i;

/** By a file's path, its sidecar's `SpatialReference`: the address of a template's image, or a bare name such as "orig". */
export type SpatialReferences = ReadonlyMap<string, string>;

function templateNamed(path: string): string | undefined {
  const name = fileName(path);
  return (LABELLED.exec(name) ?? WELL_KNOWN.exec(name))?.[1];
}

function templateIn(path: string, references: SpatialReferences): string | undefined {
  const reference = references.get(path) ?? '';
  return templateNamed(path) ?? (/^[a-z0-9]+$/i.test(reference) ? reference : templateNamed(reference));
}

/** A name may leave out the variant or the density: MNI152 agrees with MNI152NLin6Asym, and fsaverage with fsaverage5. */
function agree(one: string, other: string): boolean {
  const [first, second] = [one, other].map((name) => name.toLowerCase().replace('_', ''));
  return first.startsWith(second) || second.startsWith(first);
}

/** Each template that is named, with what names it first: a modality, the mask, a mesh or the atlas. */
function namedTemplates(
  design: StudyDesign,
  references: SpatialReferences,
): { template: string; owner: string; file: string }[] {
  const roles = roleNames(design);
  const files = [
    ...studyImages(design).map(({ path }, image) => [path, roles[ownerOf(image, design.subjects.length).role]]),
    ...(design.mask === null ? [] : [[design.mask, 'the mask']]),
    ...(design.surfaces ?? []).map((mesh) => [mesh, 'the mesh']),
    ...(design.atlas ? [[design.atlas.image, 'the atlas']] : []),
  ];
  const found = new Map<string, { template: string; owner: string; file: string }>();
  for (const [file, owner] of files) {
    const template = templateIn(file, references);
    if (template !== undefined && !found.has(template)) found.set(template, { template, owner, file });
  }
  return [...found.values()];
}

/** The template that the subjects' images name, if any does. */
export function templateOf(design: StudyDesign, references: SpatialReferences): string | undefined {
  return design.subjects
    .at(0)
    ?.images.flatMap(({ path }) => templateIn(path, references) ?? [])
    .at(0);
}

export function templateProblems(design: StudyDesign, references: SpatialReferences): Problem[] {
  const named = namedTemplates(design, references);
  const clashing = named.filter((one) => named.some((other) => !agree(one.template, other.template)));
  if (clashing.length === 0) return [];
  const cause = `The files' names or sidecars give different templates: ${listed(clashing.map(({ template, owner }) => `${template} for ${owner}`))}. The same coordinates or vertex number may then mean different places.`;
  return [
    { severity: 'warning', file: clashing[clashing.length - 1].file, cause, remedy: 'Bring them all to one template.' },
  ];
}
