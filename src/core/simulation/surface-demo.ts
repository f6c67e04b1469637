// A made-up pair of folded hemispheres, and a study on them.
import type { SurfaceMask, Sheet, Triple } from '../../contract/study/space';
import { indicesWhere, variance } from '../numeric/arrays';
import { withHeap } from '../numeric/heap';
import { Purpose, Random } from '../numeric/random';
import { domainOf } from '../space/domain';
import { domainBlur } from '../space/domain-blur';
import { sitePoint, siteCount, surfaceOf } from '../space/surface/surface';
import { triple } from '../space/volume/grid';
import { mixedSubject, type DemoSubject } from './demo';

/** Each is a patch about the vertex nearest its centre. They are on purpose not the same on both sides. */
export const SURFACE_DEMO_REGIONS: { region: string; centre: Triple; correlation: number }[] = [
  { region: 'the left frontal lobe', centre: [-55, 28, 25], correlation: 0.7 },
  { region: 'the left temporal lobe', centre: [-66, -28, -10], correlation: 0.7 },
  { region: 'the right parietal lobe', centre: [58, -55, 35], correlation: -0.7 },
];

/** In mm. */
const SIZES = { region: 18, noise: 3, fold: 3, wavelength: 30 };
const SPLITS = 5;
const WAVES = 24;

/** An octahedron whose faces are split in four again and again, on the unit sphere. */
function sphere(): { points: Triple[]; faces: number[][] } {
  const points = [1, -1].flatMap((sign) => [0, 1, 2].map((own) => triple((axis) => (axis === own ? sign : 0))));
  let faces = Array.from({ length: 8 }, (_, octant) => {
    const flips = triple((axis) => (octant >> axis) & 1);
    const corners = flips.map((flip, axis) => axis + 3 * flip);
    return (flips[0] + flips[1] + flips[2]) % 2 ? corners.reverse() : corners;
  });
  const middles = new Map<string, number>();
  const middle = (one: number, other: number): number => {
    const key = `${Math.min(one, other)} ${Math.max(one, other)}`;
    const both = triple((axis) => points[one][axis] + points[other][axis]);
    const vertex = middles.get(key) ?? points.push(triple((axis) => both[axis] / Math.hypot(...both))) - 1;
    middles.set(key, vertex);
    return vertex;
  };
  for (let split = 0; split < SPLITS; split++) {
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return { points, faces };
}

/** Flat towards the midline and narrow in front, with folds from waves of one length. `side` is −1 on the left. */
function hemisphere(side: number): Sheet {
  const { points, faces } = sphere();
  const random = new Random(1, Purpose.simulation, 0);
  const waves = Array.from({ length: WAVES }, () => ({
    way: triple(() => random.normal()),
    phase: 9 * random.normal(),
  }));
  const coordinates = points.flatMap((unit) => {
    const [out, front, up] = unit;
    const height = (up > 0 ? 52 : 34 - 12 * front) * up;
    const smooth = [16 + (out > 0 ? 50 - 8 * front : 11) * out, 84 * front - 18, height + 16];
    const swell = waves.reduce((total, { way, phase }) => {
      const along = way.reduce((length, step, axis) => length + step * smooth[axis], 0) / Math.hypot(...way);
      return total + Math.sin((2 * Math.PI * along) / SIZES.wavelength + phase);
    }, 0);
    return smooth.map((value, axis) => (axis ? 1 : side) * (value + SIZES.fold * Math.tanh(swell / 4) * unit[axis]));
  });
  return {
    kind: 'mesh',
    structure: side < 0 ? 'CORTEX_LEFT' : 'CORTEX_RIGHT',
    coordinates: Float32Array.from(coordinates),
    triangles: Int32Array.from(faces.flatMap((face) => (side < 0 ? [...face].reverse() : face))),
  };
}

/** Both hemispheres, less a medial wall. */
export function surfaceDemoMask(): SurfaceMask {
  const pieces = [hemisphere(-1), hemisphere(1)];
  const count = siteCount(pieces[0]);
  const voxels = indicesWhere(2 * count, (site) => {
    const [x, y, z] = sitePoint(pieces[Math.floor(site / count)], site % count);
    return Math.abs(x) > 16 || Math.hypot((y + 15) / 36, (z - 10) / 18) > 1;
  });
  return { surface: surfaceOf(pieces), voxels };
}

export function surfaceDemoTruth(mask: SurfaceMask): Float32Array {
  const { count, pointOf } = domainOf(mask);
  const points = Array.from({ length: count }, (_, place) => pointOf(place));
  const gap = (one: Triple, other: Triple): number => Math.hypot(...triple((axis) => one[axis] - other[axis]));
  const middles = SURFACE_DEMO_REGIONS.map(({ centre }) =>
    points.reduce((best, point) => (gap(point, centre) < gap(best, centre) ? point : best)),
  );
  return Float32Array.from(
    points,
    (point) => SURFACE_DEMO_REGIONS.find((_, at) => gap(point, middles[at]) <= SIZES.region)?.correlation ?? 0,
  );
}

export function surfaceDemoSubject(mask: SurfaceMask, truth: Float32Array, seed: number, index: number): DemoSubject {
  return withHeap(() => {
    const blur = domainBlur(mask, SIZES.noise);
    return mixedSubject(truth, seed, index, (noise) => {
      blur([noise]);
      const spread = Math.sqrt(variance(noise));
      noise.forEach((value, place) => (noise[place] = value / spread));
    });
  });
}
