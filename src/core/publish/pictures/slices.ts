// Pictures of one plane of a canonical volume. Columns run towards the right or the front, rows from the top.
import type { Grid, Triple, VolumeMask, Volume } from '../../../contract/study/space';
import { clamp } from '../../numeric/arrays';
import { unmask } from '../../space/values';
import { AXES, cornersOf, invert, spacingOf, transform, triple } from '../../space/volume/grid';
import { colourAt, RAMPS, type Colour } from './colours';

/** A plane across one world axis (0 sagittal, 1 coronal, 2 axial), at a position in mm. */
export interface Plane {
  axis: number;
  position: number;
}

export interface Picture {
  width: number;
  height: number;
  /** RGBA, row by row. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** Paints voxels, or leaves what is beneath by giving null. */
export interface Layer {
  volume: Volume;
  paint: (value: number) => Colour | null;
  opacity?: number;
}

/** The letters at a picture's left and right edges. Without an orientation the sides are unknown. */
export function sideMarks({ spaceCode }: Grid, axis: number): [string, string] {
  return spaceCode === 0 ? ['?', '?'] : axis === 0 ? ['P', 'A'] : ['L', 'R'];
}

/** Above the template's brightest value, so that light overlay colours stand out from white matter. */
export const TEMPLATE_WHITE = 175;

const GREYS = Array.from({ length: 256 }, (_, level): Colour => [level, level, level]);

export function templateLayer(volume: Volume): Layer {
  return { volume, paint: (value) => GREYS[Math.min(255, Math.round((255 * value) / TEMPLATE_WHITE))] };
}

export function signedPaint(strongest: number): Layer['paint'] {
  return (value) =>
    value === 0 ? null : colourAt(value > 0 ? RAMPS.positive : RAMPS.negative, Math.abs(value) / strongest);
}

/** Shades of the analysed voxels, where `TEMPLATE_WHITE` is white. They stay dark enough for any colour to stand out. */
const SHADES = { plain: 44, darkest: 15, lightest: 110 };

/** What stands in for a template: the study's mean image, or one grey if it has none. */
export function ownBackdrop(mask: VolumeMask, meanImage?: Float32Array): Volume {
  if (!meanImage) return unmask(mask, new Float32Array(mask.voxels.length).fill(SHADES.plain));
  const sorted = meanImage.slice().sort();
  const brightest = sorted[Math.floor(0.99 * sorted.length)];
  const { darkest, lightest } = SHADES;
  return unmask(
    mask,
    meanImage.map((value) => darkest + (lightest - darkest) * clamp(value / brightest, 0, 1)),
  );
}

/** What results are drawn over: the template in MNI space, else the analysed voxels in grey. */
export function backdropLayer(mask: VolumeMask, template: Volume | null, meanImage?: Float32Array): Layer {
  return templateLayer(template ?? ownBackdrop(mask, meanImage));
}

/** The axis that a single slice lies across, else the axial one. */
export function viewAxis({ shape }: Grid): number {
  return shape.includes(1) ? shape.lastIndexOf(1) : 2;
}

export function worldBounds(grid: Grid): { lower: Triple; upper: Triple } {
  const corners = cornersOf(grid.shape).map((corner) => transform(grid.affine, corner));
  const spacing = spacingOf(grid);
  return {
    lower: triple((axis) => Math.min(...corners.map((corner) => corner[axis])) - spacing[axis] / 2),
    upper: triple((axis) => Math.max(...corners.map((corner) => corner[axis])) + spacing[axis] / 2),
  };
}

/** A part of the world, in mm, and the size of a pixel. */
export interface Frame {
  lower: Triple;
  upper: Triple;
  pixel: number;
}

/** Each pixel's voxel or −1, given the first pixel's position in voxels and the moves to the next column and row. */
function nearestVoxels(
  shape: Triple,
  start: Triple,
  [right, down]: Triple[],
  width: number,
  height: number,
): Int32Array {
  const voxels = new Int32Array(width * height);
  for (let row = 0; row < height; row++) {
    // With the same nudge as voxelFinder.
    const [x, y, z] = triple((axis) => start[axis] + row * down[axis] + 0.5 + 1e-4);
    for (let column = 0; column < width; column++) {
      const i = Math.floor(x + column * right[0]) | 0;
      const j = Math.floor(y + column * right[1]) | 0;
      const k = Math.floor(z + column * right[2]) | 0;
      const inside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
      voxels[row * width + column] = inside ? i + shape[0] * (j + shape[1] * k) : -1;
    }
  }
  return voxels;
}

function paintLayer(pixels: Uint8ClampedArray, { volume, paint, opacity = 1 }: Layer, voxels: Int32Array): void {
  for (let at = 0; at < voxels.length; at++) {
    const colour = voxels[at] < 0 ? null : paint(volume.values[voxels[at]]);
    if (!colour) continue;
    for (let channel = 0; channel < 3; channel++)
      pixels[4 * at + channel] += opacity * (colour[channel] - pixels[4 * at + channel]);
    pixels[4 * at + 3] = 255;
  }
}

/** Layers from the bottom up, clear where none paints. The frame is the first layer's grid unless one is given. */
export function renderSlice(layers: Layer[], { axis, position }: Plane, frame?: Frame): Picture {
  const { grid } = layers[0].volume;
  const [across, up] = AXES.filter((other) => other !== axis);
  const { lower, upper, pixel } = frame ?? {
    ...worldBounds(grid),
    pixel: Math.min(spacingOf(grid)[across], spacingOf(grid)[up]),
  };
  const [width, height] = [across, up].map((side) => Math.max(1, Math.round((upper[side] - lower[side]) / pixel)));
  const pixels = new Uint8ClampedArray(4 * width * height);
  const corner = triple(() => position);
  const steps = [(upper[across] - lower[across]) / width, (lower[up] - upper[up]) / height];
  [corner[across], corner[up]] = [lower[across] + steps[0] / 2, upper[up] + steps[1] / 2];
  for (const layer of layers) {
    const inverse = invert(layer.volume.grid.affine);
    const moves = [across, up].map((side, index) => triple((row) => inverse[row][side] * steps[index]));
    paintLayer(pixels, layer, nearestVoxels(layer.volume.grid.shape, transform(inverse, corner), moves, width, height));
  }
  return { width, height, pixels };
}
