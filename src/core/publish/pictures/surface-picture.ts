// Draws a mesh without a graphics card: an orthographic view with a depth buffer. The figures and the window share it.
import type { Sheet, Triple } from '../../../contract/study/space';
import { hemisphereOf } from '../../formats/surface-file';
import { sequence } from '../../numeric/arrays';
import { heatBlur } from '../../space/surface/laplacian';
import { SiteGraph } from '../../space/surface/site-graph';
import { sheetBounds, siteCount, surfaceOf } from '../../space/surface/surface';
import { AXES, triple } from '../../space/volume/grid';
import type { Colour } from './colours';
import type { Picture } from './slices';

/** As shares of a hemisphere's length: the blur that opens the sulci, and the one against which folds are measured. */
const INFLATION = 0.075;
const FOLD = 0.035;
const GREYS = { gyrus: 205, sulcus: 150, unanalysed: 0.6 };

/** A mesh as it is shown. */
export interface Relief {
  triangles: Int32Array;
  /** Per axis and vertex, about the mesh's middle. */
  points: Float32Array[];
  normals: Float32Array[];
  /** Above 0 on a gyrus. */
  folds: Float32Array;
  /** Of its bounding box. */
  size: Triple;
}

/** In degrees. The eye is to the right at a turn of 0, in front at 90, and above at a tilt of 90. */
export interface View {
  turn: number;
  tilt: number;
}

/** Per pixel: the vertex seen or −1, how brightly it is lit, and its grey without a map. */
export interface Projection {
  width: number;
  height: number;
  vertices: Int32Array;
  light: Float32Array;
  greys: Uint8Array;
}

/** Of unit length, and outwards whichever way the triangles wind. */
function normalsOf([x, y, z]: Float32Array[], triangles: Int32Array): Float32Array[] {
  const normals = AXES.map(() => new Float32Array(x.length));
  let volume = 0;
  for (let face = 0; face < triangles.length; face += 3) {
    const [a, b, c] = [triangles[face], triangles[face + 1], triangles[face + 2]];
    const [u, v] = [b, c].map((to) => [x[to] - x[a], y[to] - y[a], z[to] - z[a]]);
    const cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    volume += cross[0] * x[a] + cross[1] * y[a] + cross[2] * z[a];
    for (const axis of AXES) for (const vertex of [a, b, c]) normals[axis][vertex] += cross[axis];
  }
  for (let vertex = 0; vertex < x.length; vertex++) {
    const length = Math.hypot(normals[0][vertex], normals[1][vertex], normals[2][vertex]) || 1;
    for (const axis of AXES) normals[axis][vertex] /= volume < 0 ? -length : length;
  }
  return normals;
}

export function isCortex({ structure }: Sheet): boolean {
  return hemisphereOf(structure) !== null && Boolean(structure?.startsWith('CORTEX'));
}

const reliefs = new WeakMap<Sheet, Relief>();

/** A cortex is partly inflated, so that its sulci can be seen into. Any other mesh keeps its shape. */
export function reliefOf(sheet: Sheet): Relief {
  const known = reliefs.get(sheet);
  if (known) return known;
  const [{ coordinates, triangles }, count] = [sheet, siteCount(sheet)];
  const { lower, upper } = sheetBounds(sheet);
  const length = Math.max(...triple((axis) => upper[axis] - lower[axis]));
  const own = AXES.map((axis) => Float32Array.from({ length: count }, (_, vertex) => coordinates[3 * vertex + axis]));
  const graph = isCortex(sheet) && new SiteGraph({ surface: surfaceOf([sheet]), voxels: sequence(count) });
  const blurred = (share: number): Float32Array[] => {
    const copies = own.map((values) => values.slice());
    if (graph) copies.forEach(heatBlur(graph, share * length));
    return copies;
  };
  const [points, smooth] = [blurred(INFLATION), blurred(FOLD)];
  const across = normalsOf(smooth, triangles);
  const folds = own[0].map((_, vertex) =>
    AXES.reduce<number>((total, axis) => total + (own[axis][vertex] - smooth[axis][vertex]) * across[axis][vertex], 0),
  );
  const typical = folds.slice().sort()[count >> 1];
  const size = triple((axis) => {
    const sorted = points[axis].slice().sort();
    points[axis] = points[axis].map((value) => value - (sorted[0] + sorted[count - 1]) / 2);
    return sorted[count - 1] - sorted[0];
  });
  const relief = {
    triangles,
    points,
    normals: normalsOf(points, triangles),
    folds: folds.map((fold) => fold - typical),
    size,
  };
  reliefs.set(sheet, relief);
  return relief;
}

/** The directions of the picture's right, its top, and the eye. */
export function axesOf({ turn, tilt }: View): Triple[] {
  const [a, t] = [turn, tilt].map((degrees) => (degrees * Math.PI) / 180);
  return [
    [-Math.sin(a), Math.cos(a), 0],
    [-Math.cos(a) * Math.sin(t), -Math.sin(a) * Math.sin(t), Math.cos(t)],
    [Math.cos(a) * Math.cos(t), Math.sin(a) * Math.cos(t), Math.sin(t)],
  ];
}

export function project(relief: Relief, view: View, width: number, height: number, pixelsPerMm: number): Projection {
  const { triangles, points, normals, folds } = relief;
  const [right, up, eye] = axesOf(view);
  const along = ([x, y, z]: Float32Array[], [i, j, k]: Triple, factor = 1, offset = 0): Float32Array =>
    x.map((value, vertex) => offset + factor * (i * value + j * y[vertex] + k * z[vertex]));
  const [xs, ys] = [along(points, right, pixelsPerMm, width / 2), along(points, up, -pixelsPerMm, height / 2)];
  const [zs, facing] = [along(points, eye), along(normals, eye)];
  const depths = new Float32Array(width * height).fill(-Infinity);
  const vertices = new Int32Array(depths.length).fill(-1);
  const [light, greys] = [new Float32Array(depths.length), new Uint8Array(depths.length)];
  for (let face = 0; face < triangles.length; face += 3) {
    const a = triangles[face];
    const b = triangles[face + 1];
    const c = triangles[face + 2];
    const area = (xs[b] - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (ys[b] - ys[a]);
    const lastX = Math.min(width - 1, Math.max(xs[a], xs[b], xs[c]));
    const lastY = Math.min(height - 1, Math.max(ys[a], ys[b], ys[c]));
    for (let y = Math.max(0, Math.ceil(Math.min(ys[a], ys[b], ys[c]))); y <= lastY; y++) {
      for (let x = Math.max(0, Math.ceil(Math.min(xs[a], xs[b], xs[c]))); x <= lastX; x++) {
        const ofB = ((x - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (y - ys[a])) / area;
        const ofC = ((xs[b] - xs[a]) * (y - ys[a]) - (x - xs[a]) * (ys[b] - ys[a])) / area;
        const ofA = 1 - ofB - ofC;
        const depth = ofA * zs[a] + ofB * zs[b] + ofC * zs[c];
        const pixel = y * width + x;
        if (!(Math.min(ofA, ofB, ofC) > -1e-6 && depth > depths[pixel])) continue;
        depths[pixel] = depth;
        // A map's colour is its nearest vertex's, so that no value is shown which was not found.
        vertices[pixel] = ofA >= ofB && ofA >= ofC ? a : ofB >= ofC ? b : c;
        light[pixel] = 0.45 + 0.55 * Math.abs(ofA * facing[a] + ofB * facing[b] + ofC * facing[c]);
        greys[pixel] = ofA * folds[a] + ofB * folds[b] + ofC * folds[c] >= 0 ? GREYS.gyrus : GREYS.sulcus;
      }
    }
  }
  return { width, height, vertices, light, greys };
}

/** `places` gives each vertex's place in the mask, or −1. The background is left clear. */
export function paintProjection(
  { width, height, vertices, light, greys }: Projection,
  places: Int32Array,
  colourOf: (place: number) => Colour | null,
  opacity = 1,
): Picture {
  const pixels = new Uint8ClampedArray(4 * vertices.length);
  vertices.forEach((vertex, pixel) => {
    if (vertex < 0) return;
    const place = places[vertex];
    const grey = light[pixel] * (place < 0 ? GREYS.unanalysed * GREYS.gyrus : greys[pixel]);
    const colour = place < 0 ? null : colourOf(place);
    // Colours are shaded less than the greys, so that they can still be read off the bar.
    const lit = 0.6 + 0.4 * light[pixel];
    for (const channel of AXES)
      pixels[4 * pixel + channel] = colour ? grey + opacity * (lit * colour[channel] - grey) : grey;
    pixels[4 * pixel + 3] = 255;
  });
  return { width, height, pixels };
}

export interface Panel {
  sheet: Sheet;
  view: View;
  title: string;
}

/** Row by row, for two columns: lateral above medial views, with the left hemisphere on the left. */
export function standardPanels(sheets: Sheet[]): Panel[] {
  if (!sheets.every(isCortex)) {
    const views = { 'From above': { turn: -90, tilt: 90 }, 'From below': { turn: 90, tilt: -90 } };
    const sides = { 'From the left': { turn: 180, tilt: 0 }, 'From the right': { turn: 0, tilt: 0 } };
    return sheets.flatMap((sheet) =>
      Object.entries({ ...sides, ...views }).map(([title, view]) => ({ sheet, view, title })),
    );
  }
  const isLeft = ({ structure }: Sheet): boolean => hemisphereOf(structure) === 'left';
  return ['lateral', 'medial'].flatMap((aspect) =>
    [...sheets.filter(isLeft), ...sheets.filter((sheet) => !isLeft(sheet))].map((sheet) => ({
      sheet,
      view: { turn: isLeft(sheet) === (aspect === 'lateral') ? 180 : 0, tilt: 0 },
      title: `${isLeft(sheet) ? 'Left' : 'Right'}, ${aspect}`,
    })),
  );
}

/** The width and height in mm that hold any of these panels. */
export function panelExtent(panels: Panel[]): number[] {
  const reach = ({ sheet, view }: Panel, side: number): number =>
    axesOf(view)[side].reduce((total, step, axis) => total + Math.abs(step) * reliefOf(sheet).size[axis], 0);
  return [0, 1].map((side) => 1.06 * Math.max(...panels.map((panel) => reach(panel, side))));
}
