// The clusters' numbers on the brain, which are those of the tables.
import type { VolumeMask } from '../../../contract/study/space';
import { shownClusters, type Findings, type FoundCluster } from '../../findings/findings';
import { mean } from '../../numeric/arrays';
import { spacingOf, worldOf } from '../../space/volume/grid';
import { positionsIn } from '../../space/volume/positions';
import type { Frame, Plane } from '../pictures/slices';
import { inView } from './panels';
import { INK, PAPER, type Box, type Point, type Scene } from './scene';

/** More numbers would hide the map. */
const MOST_NUMBERED = 15;
/** In font sizes: a number's disc, and how far from its cluster it may stand. */
const RADIUS = 0.72;
const REACHES = [1.7, 2.4, 3.2, 4.2, 5.5];
const DIRECTIONS = 16;
/** A cluster is numbered where a view shows this share of what its best one does, but only once if many do. */
const [LEAST_SEEN, MOST_VIEWS] = [0.15, 3];
/** A cluster's outline is judged from about this many of its points. */
const SAMPLED = 400;

/** The points of a view that show a cluster. */
export interface Seen {
  id: number;
  points: Point[];
}

export function numberedClusters(findings: Findings): FoundCluster[] {
  return shownClusters(findings).slice(0, MOST_NUMBERED);
}

/** For a caption. */
export function numbersNote(findings: Findings, table: string): string {
  const count = shownClusters(findings).length;
  if (count === 0) return '';
  return `${count > MOST_NUMBERED ? `The ${MOST_NUMBERED} largest clusters` : 'Clusters'} are numbered as in ${table}.`;
}

export function thinned<Item>(items: ArrayLike<Item>): Item[] {
  const step = Math.ceil(items.length / SAMPLED);
  return Array.from({ length: items.length && Math.ceil(items.length / step) }, (_, at) => items[at * step]);
}

const distance = (one: Point, other: Point): number => Math.hypot(one[0] - other[0], one[1] - other[1]);

function along([x, y]: Point, to: Point): Point[] {
  return [0.2, 0.4, 0.6, 0.8].map((share) => [x + share * (to[0] - x), y + share * (to[1] - y)]);
}

function nearest(points: Point[], to: Point): Point {
  return points.reduce((best, point) => (distance(point, to) < distance(best, to) ? point : best));
}

/** Each number stands in a disc within the box, clear of the others and if it can of the clusters, on a line to its own. */
export function drawNumbers(scene: Scene, box: Box, seen: Seen[]): void {
  const radius = RADIUS * scene.em;
  const samples = seen.map(({ points }) => thinned(points));
  const painted = samples.flat();
  const anchors = samples.map((points) =>
    nearest(points, [mean(points.map(([x]) => x)), mean(points.map(([, y]) => y))]),
  );
  const middle: Point = [box.x + box.width / 2, box.y + box.height / 2];
  const taken: Point[] = [];
  const lines: Point[] = [];
  const isFree = (spot: Point): boolean =>
    Math.abs(spot[0] - middle[0]) <= Math.max(box.width / 2, 3 * scene.em) - radius &&
    Math.abs(spot[1] - middle[1]) <= Math.max(box.height / 2 - radius, 0.3 * scene.em) &&
    taken.every((other) => distance(other, spot) > 2.2 * radius);
  const discs = seen.flatMap(({ id }, at) => {
    const anchor = anchors[at];
    const around = REACHES.flatMap((reach) =>
      Array.from({ length: DIRECTIONS }, (_, step): Point => {
        const angle = (2 * Math.PI * step) / DIRECTIONS;
        return [anchor[0] + reach * scene.em * Math.cos(angle), anchor[1] + reach * scene.em * Math.sin(angle)];
      }),
    );
    const covers = (spot: Point, points: Point[]): number =>
      Number(points.some((point) => distance(point, spot) < 1.4 * radius));
    const cost = (spot: Point): number =>
      (distance(spot, anchor) - 0.2 * distance(spot, middle)) / scene.em +
      2 * covers(spot, painted) +
      8 * covers(spot, anchors) +
      8 * (covers(spot, lines) + Number(taken.some((other) => covers(other, along(anchor, spot)))));
    const best = [anchor, ...around]
      .filter(isFree)
      .map((spot) => ({ spot, cost: cost(spot) }))
      .sort((one, other) => one.cost - other.cost)
      .at(0);
    if (!best) return [];
    taken.push(best.spot);
    lines.push(...along(anchor, best.spot));
    return { id, anchor, spot: best.spot };
  });
  for (const { anchor, spot } of discs) {
    if (scene.background === INK) scene.line([anchor, spot], PAPER, 0.2 * scene.em);
    scene.line([anchor, spot], INK, 0.08 * scene.em);
  }
  for (const { id, spot } of discs)
    scene.shapes.push(
      { kind: 'dot', at: spot, radius, fill: INK },
      { kind: 'dot', at: spot, radius: radius - 0.07 * scene.em, fill: PAPER },
      { kind: 'text', at: [spot[0], spot[1] + 0.35 * scene.em], text: String(id), anchor: 'middle', fill: INK },
    );
}

/** Numbers each cluster in the few views that show most of it. Gives the numbers of those that some view shows. */
export function numberInViews(scene: Scene, views: { box: Box; seen: Seen[] }[]): Set<number> {
  const all = views.flatMap(({ seen }) => seen).filter(({ points }) => points.length > 0);
  const ids = new Set(all.map(({ id }) => id));
  const chosen = [...ids].flatMap((id) => {
    const own = all.filter((seen) => seen.id === id).sort((one, other) => other.points.length - one.points.length);
    const clear = own.filter(({ points }) => points.length >= LEAST_SEEN * own[0].points.length);
    return clear.slice(0, clear.length > MOST_VIEWS ? 1 : MOST_VIEWS);
  });
  for (const { box, seen } of views)
    drawNumbers(
      scene,
      box,
      seen.filter((own) => chosen.includes(own)),
    );
  return ids;
}

/** What each slice shows of each cluster. */
export function seenInSlices(
  mask: VolumeMask,
  clusters: { id: number; members: Int32Array }[],
  frame: Frame,
  slices: { plane: Plane; box: Box }[],
): { box: Box; seen: Seen[] }[] {
  const { grid, voxels } = mask;
  const [spacing, [x, y, z]] = [spacingOf(grid), positionsIn(mask)];
  const known: (Float64Array | undefined)[] = [];
  const heightsAlong = (axis: number): Float64Array => {
    const [row, heights] = [Float64Array.from(grid.affine[axis]), new Float64Array(voxels.length)];
    for (let at = 0; at < heights.length; at++) heights[at] = row[3] + row[0] * x[at] + row[1] * y[at] + row[2] * z[at];
    return heights;
  };
  return slices.map(({ plane: { axis, position }, box }) => {
    const heights = (known[axis] ??= heightsAlong(axis));
    const place = inView(frame, axis, box);
    const pointsOf = (members: Int32Array): Point[] => {
      const points: Point[] = [];
      for (let at = 0, reach = spacing[axis] / 2; at < members.length; at++) {
        const member = members[at];
        if (Math.abs(heights[member] - position - 1e-3) < reach) points.push(place(worldOf(grid, voxels[member])));
      }
      return points;
    };
    return { box, seen: clusters.map(({ id, members }) => ({ id, points: pointsOf(members) })) };
  });
}
