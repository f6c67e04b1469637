import { decimalsFor, fixed } from '../../../contract/common/wording';
import type { Grid, VolumeMask } from '../../../contract/study/space';
import { sum } from '../../numeric/arrays';
import { unmask } from '../../space/values';
import { AXES, spacingOf } from '../../space/volume/grid';
import { COLOUR_MAPS } from '../pictures/colour-maps';
import type { Colour } from '../pictures/colours';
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
import { painter, type ScaledMap } from './scales';
import { INK, PAPER, type Box, type Point, type Scene } from './scene';

/** The template's brain with a small margin, in mm. */
const BRAIN: Pick<Frame, 'lower' | 'upper'> = { lower: [-76.5, -111.5, -72.5], upper: [76.5, 77.5, 87.5] };

/** In font sizes: the least room for a view, which its label needs, and the gap between two. */
const [LEAST_SLOT, GAP] = [7, 0.5];

export function backgroundOf({ style }: Publication): string {
  return style.background === 'black' ? INK : PAPER;
}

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

export function overlayLayer(mask: VolumeMask, { values, scale }: ScaledMap): Layer {
  return { volume: unmask(mask, values), paint: painter(scale) };
}

export function positionLabel({ axis, position }: Plane, grid: Grid): string {
  return `${'xyz'[axis]} = ${fixed(position, decimalsFor(spacingOf(grid)))}`;
}

/** Where a point of the world lies in the view across an axis. */
export function inView(frame: Frame, axis: number, box: Box): (point: readonly number[]) => Point {
  const [across, up] = AXES.filter((other) => other !== axis);
  const pointsPerMm = box.width / extentOf(frame, axis)[0];
  return (point) => [
    box.x + (point[across] - frame.lower[across]) * pointsPerMm,
    box.y + (frame.upper[up] - point[up]) * pointsPerMm,
  ];
}

/** The side letters and a short label above a picture. */
export function markPanel(scene: Scene, grid: Grid, axis: number, box: Box, label: string): void {
  const [left, right] = sideMarks(grid, axis);
  const [middle, y] = [box.x + box.width / 2, box.y - 0.35 * scene.em];
  const reach = Math.max(0.38 * box.width, scene.textWidth(label) / 2 + 0.8 * scene.em);
  scene.text(left, [middle - reach, y]);
  scene.text(label, [middle, y]);
  scene.text(right, [middle + reach, y]);
}

function slotsOf({ em }: Scene, frame: Frame, axes: number[], pointsPerMm: number): number[] {
  return axes.map((axis) => Math.max(extentOf(frame, axis)[0] * pointsPerMm, LEAST_SLOT * em) + GAP * em);
}

/** Adds a centred row of views at one scale, under their titles if they have any, and gives their boxes. */
export function layOutRow(scene: Scene, frame: Frame, axes: number[], pointsPerMm: number, titles?: string[]): Box[] {
  const even = Math.min(scene.width / axes.length, 20 * scene.em);
  const slots = slotsOf(scene, frame, axes, pointsPerMm).map((slot) => (titles ? Math.max(slot, even) : slot));
  const middles = slots.map((slot, at) => (scene.width - sum(slots) + slot) / 2 + sum(slots.slice(0, at)));
  if (titles) scene.titles(titles, middles, Math.min(...slots) - scene.em);
  const sizes = axes.map((axis) => extentOf(frame, axis).map((side) => side * pointsPerMm));
  const y = scene.height + 1.6 * scene.em;
  scene.height = y + Math.max(...sizes.map(([, height]) => height));
  return sizes.map(([width, height], at) => ({ x: middles[at] - width / 2, y, width, height }));
}

/** The scale at which these views fill the figure's width, unless they would be taller than this share of it. */
export function scaleToFit(scene: Scene, frame: Frame, axes: number[], tallest = 0.4): number {
  const extents = axes.map((axis) => extentOf(frame, axis));
  const room = scene.width - GAP * scene.em;
  const widest = Math.max(...extents.map(([width]) => width));
  let scale = Math.min(
    (room - axes.length * GAP * scene.em) / sum(extents.map(([width]) => width)),
    (tallest * scene.width) / Math.max(...extents.map(([, height]) => height)),
  );
  // Narrow views take more room than their pictures need.
  while (sum(slotsOf(scene, frame, axes, scale)) > room + 0.01 && widest * scale > LEAST_SLOT * scene.em) scale *= 0.97;
  return scale;
}

/** Clear around the brain, and light enough for dark colours to stand out. */
function anatomyLayer({ template, findings: { mask, maps }, style }: VolumePublication): Layer {
  const { volume, paint } = backdropLayer(mask, template, maps.mean_image);
  const lift = COLOUR_MAPS[style.colours].isStrongDark ? (template ? 45 : 115) : 0;
  const greys = Array.from({ length: 256 }, (_, level): Colour => {
    const grey = Math.min(235, level + lift);
    return [grey, grey, grey];
  });
  return { volume, paint: (value) => (value > 0 ? greys[paint(value)?.[0] ?? 0] : null) };
}

export function drawSlice(scene: Scene, publication: VolumePublication, overlay: Layer, plane: Plane, box: Box): void {
  const { grid } = publication.findings.mask;
  const frame = frameOf(publication);
  scene.picture(renderSlice([anatomyLayer(publication)], plane, frame), box, publication.template !== null);
  scene.picture(renderSlice([overlay], plane, frame), box, false);
  markPanel(scene, grid, plane.axis, box, positionLabel(plane, grid));
}
