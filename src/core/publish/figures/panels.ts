import { decimalsFor, fixed } from '../../../contract/common/wording';
import type { Grid, VolumeMask } from '../../../contract/study/space';
import { unmask } from '../../space/values';
import { AXES, spacingOf } from '../../space/volume/grid';
import {
  backdropLayer,
  renderSlice,
  sideMarks,
  worldBounds,
  type Frame,
  type Layer,
  type Plane,
} from '../pictures/slices';
import type { Publication, VolumePublication } from '../publication';
import { painter, type Scale } from './scales';
import type { Box, Scene } from './scene';

/** The template's brain with a small margin, in mm. */
const BRAIN: Pick<Frame, 'lower' | 'upper'> = { lower: [-76.5, -111.5, -72.5], upper: [76.5, 77.5, 87.5] };

export function frameOf({
  template,
  findings: { mask },
}: Pick<Publication, 'template'> & { findings: { mask: VolumeMask } }): Frame {
  if (template) return { ...BRAIN, pixel: 1 };
  const { lower, upper } = worldBounds(mask.grid);
  const [side] = AXES.filter((axis) => mask.grid.shape[axis] > 1)
    .concat(0)
    .map((axis) => (upper[axis] - lower[axis]) / mask.grid.shape[axis]);
  // Several pixels to a voxel, so that viewers which blur an enlarged picture still show square voxels.
  return { lower, upper, pixel: side / Math.ceil(300 / Math.max(...mask.grid.shape)) };
}

/** Width and height in mm of the view across an axis. */
export function extentOf({ lower, upper }: Frame, axis: number): number[] {
  return AXES.filter((other) => other !== axis).map((side) => upper[side] - lower[side]);
}

export function overlayLayer(mask: VolumeMask, values: Float32Array, scale: Scale): Layer {
  return { volume: unmask(mask, values), paint: painter(scale) };
}

export function positionLabel({ axis, position }: Plane, grid: Grid): string {
  return `${'xyz'[axis]} = ${fixed(position, decimalsFor(spacingOf(grid)))}`;
}

/** The side letters and a label above a picture. */
export function markPanel(scene: Scene, grid: Grid, axis: number, box: Box, label: string): void {
  const [left, right] = sideMarks(grid, axis);
  const y = box.y - 0.35 * scene.em;
  scene.text(left, [box.x + 0.07 * box.width, y], 'start');
  scene.text(scene.fitted(label, 0.86 * box.width - 2 * scene.em), [box.x + box.width / 2, y]);
  scene.text(right, [box.x + 0.93 * box.width, y], 'end');
}

/** Adds a centred row of views at one scale, and gives their boxes. */
export function layOutRow(scene: Scene, frame: Frame, axes: number[], pointsPerMm: number): Box[] {
  const sizes = axes.map((axis) => extentOf(frame, axis).map((side) => side * pointsPerMm));
  const gap = 0.5 * scene.em;
  const y = scene.height + 1.6 * scene.em;
  let x = (scene.width - sizes.reduce((total, [width]) => total + width + gap, -gap)) / 2;
  scene.height = y + Math.max(...sizes.map(([, height]) => height));
  return sizes.map(([width, height]) => {
    x += width + gap;
    return { x: x - width - gap, y, width, height };
  });
}

/** The scale at which these views fill the figure's width, unless that would make them very tall. */
export function scaleToFit(scene: Scene, frame: Frame, axes: number[]): number {
  const extents = axes.map((axis) => extentOf(frame, axis));
  const room = scene.width - (axes.length + 1) * 0.5 * scene.em;
  return Math.min(
    room / extents.reduce((total, [width]) => total + width, 0),
    (0.4 * scene.width) / Math.max(...extents.map(([, height]) => height)),
  );
}

export function drawSlice(
  scene: Scene,
  publication: VolumePublication,
  overlay: Layer,
  plane: Plane,
  box: Box,
  label: string = positionLabel(plane, publication.findings.mask.grid),
): void {
  const {
    template,
    findings: { mask, maps },
  } = publication;
  const frame = frameOf(publication);
  scene.picture(renderSlice([backdropLayer(mask, template, maps.mean_image)], plane, frame), box, template !== null);
  scene.picture(renderSlice([overlay], plane, frame), box, false);
  markPanel(scene, mask.grid, plane.axis, box, label);
}
