import type { Settings } from '../../../contract/analysis/settings';
import type { Problem } from '../../../contract/common/problem';
import type { Grid, Mask, VolumeMask } from '../../../contract/study/space';
import { AXES, spacingOf, voxelSize, worldOf } from '../volume/grid';

/** The extent of the MNI templates in mm, with room for their different bounding boxes. */
const MNI_BOX = [
  [-100, 100],
  [-136, 100],
  [-82, 118],
];
const SCANNER = 1;
const TALAIRACH = 3;
const MNI = 4;
const OTHER_TEMPLATE = 5;
/** Templates of children and of other species, and a subject's own space. Their headers often claim MNI space all the same. */
const NOT_ADULT_MNI =
  /infant|pediatric|neonat|fetal|^(UNC|dhcp|NMT|D99|Yerkes|MEBRAINS|MBM|Allen|ABA|DSURQE|Fischer|WHS|SIGMA)|macaque|marmoset|mouse|^rat|rodent|^(T[12]w|individual|native|orig)$/i;
/** In mm. A part of a human brain may be imaged in voxels this small, but hardly in so small a field of view too. */
const RODENT = { voxel: 0.45, span: 50 };
/** How the note starts that explains a run without labels. */
export const NO_AAL = 'No AAL labels are given';

/** Template grids are square to the axes and start at a round coordinate; a scanner's seldom do. */
function looksLikeTemplate({ affine }: Grid): boolean {
  const square = affine.every((row) => row.slice(0, 3).filter((step) => Math.abs(step) > 1e-3).length === 1);
  return square && affine.every((row) => Math.abs(row[3] * 4 - Math.round(row[3] * 4)) < 0.01);
}

function whyNotMni(mask: VolumeMask, stored: Grid, template = ''): string | null {
  if (NOT_ADULT_MNI.test(template))
    return `their names or sidecars give the space ${template}, which is no adult human template`;
  const span = Math.max(...spacingOf(stored).map((side, axis) => side * stored.shape[axis]));
  if (voxelSize(stored) < RODENT.voxel && span < RODENT.span) return "they are the size of a rodent's brain";
  if (stored.spaceCode === MNI) return null;
  if (stored.spaceCode === OTHER_TEMPLATE) return 'the header names another template';
  if (stored.spaceCode === 0) return 'the header states no orientation';
  if (stored.spaceCode === TALAIRACH) return 'the header says Talairach space';
  if (stored.affine.every((row) => row[3] === 0))
    return 'the coordinates start at a corner of the image, not at the centre of the brain';
  if (stored.spaceCode === SCANNER && !looksLikeTemplate(stored))
    return "the header gives the scanner's own coordinates";
  const outside = mask.voxels.filter((voxel) => {
    const world = worldOf(mask.grid, voxel);
    return AXES.some((axis) => world[axis] < MNI_BOX[axis][0] || world[axis] > MNI_BOX[axis][1]);
  });
  return outside.length > 0.02 * mask.voxels.length ? 'the voxels reach beyond the MNI template' : null;
}

/** Whether AAL labels apply, and a note that says why. Many tools do not mark their MNI output as MNI. */
export function judgeSpace(
  { mask, outputGrid, summary }: { mask: Mask; outputGrid?: Grid; summary: { template?: string } },
  stated: Settings['space'],
): { isMni: boolean; reason: Problem } {
  const verdict = (isMni: boolean, cause: string, remedy?: string): { isMni: boolean; reason: Problem } => ({
    isMni,
    reason: { severity: 'note', cause, remedy },
  });
  if (mask.surface)
    return verdict(false, `${NO_AAL} on a surface.`, 'For regions, give an .annot, .label.gii or .dlabel.nii atlas.');
  if (stated === 'mni') return verdict(true, 'The images are taken to be in MNI space, as stated.');
  if (stated === 'other') return verdict(false, `${NO_AAL}: the images are stated not to be in MNI space.`);
  const stored = outputGrid ?? mask.grid;
  const doubt = whyNotMni(mask, stored, summary.template);
  if (doubt !== null) {
    const cause = `${NO_AAL}, because the images do not seem to be in MNI space: ${doubt}.`;
    return verdict(false, cause, 'If they are, set the image space to MNI.');
  }
  if (stored.spaceCode === MNI) return verdict(true, 'The header says that the images are in MNI space.');
  const cause = 'The images lie where the MNI template does, and are taken to be in MNI space.';
  return verdict(true, cause, 'If they are not, change the image space setting: the AAL labels would be wrong.');
}
