import type { SurfaceMask, Triple } from '../../../contract/study/space';
import { indicesWhere } from '../../numeric/arrays';
import type { Domain } from '../domain-type';
import { triple } from '../volume/grid';
import { siteGraphOf, type SiteGraph } from './site-graph';
import { pieceAt, pieceStarts, sitePoint } from './surface';

/** Each member's distance in edges from `source`, and the last of the largest island. Islands follow on in turn. */
function walk(graph: SiteGraph, members: Int32Array, source: number): { hops: Int32Array; furthest: number } {
  const hops = new Int32Array(graph.sizes.length);
  for (const place of members) hops[place] = -1;
  let [largest, depth]: [number[], number] = [[], 0];
  for (const seed of [source, ...members]) {
    if (hops[seed] >= 0) continue;
    const queue = [seed];
    hops[seed] = depth;
    for (const place of queue) {
      depth = hops[place] + 1;
      for (const other of graph.around(place)) {
        if (hops[other] >= 0) continue;
        hops[other] = depth;
        queue.push(other);
      }
    }
    if (queue.length > largest.length) largest = queue;
  }
  return { hops, furthest: largest[largest.length - 1] };
}

/** Cuts half-way between two places that lie far apart along the surface, so that no part jumps a sulcus. */
function halveGraph(graph: SiteGraph, members: Int32Array, largest: number): Int32Array[] {
  if (members.length <= largest) return [members];
  const one = walk(graph, members, walk(graph, members, members[0]).furthest);
  const other = walk(graph, members, one.furthest);
  const lean = (place: number): number => one.hops[place] - other.hops[place];
  const sorted = members.slice().sort((first, second) => lean(first) - lean(second) || first - second);
  const middle = members.length >> 1;
  return [sorted.slice(0, middle), sorted.slice(middle)].flatMap((half) => halveGraph(graph, half.sort(), largest));
}

export function surfaceDomain(mask: SurfaceMask): Domain {
  const { surface, voxels: sites } = mask;
  const starts = pieceStarts(surface);
  const graph = (): SiteGraph => siteGraphOf(mask);
  const pieceOf = (place: number): number => pieceAt(starts, sites[place]);
  const pointOf = (place: number): Triple => {
    const piece = pieceOf(place);
    return sitePoint(surface.pieces[piece], sites[place] - starts[piece]);
  };
  return {
    count: sites.length,
    pointOf,
    extentOf(members) {
      const [totals, moments] = [{ mesh: 0, voxels: 0 }, [0, 0, 0]];
      for (const place of members) {
        totals[surface.pieces[pieceOf(place)].kind] += graph().sizes[place];
        pointOf(place).forEach((value, axis) => (moments[axis] += value));
      }
      const center = triple((axis) => moments[axis] / members.length);
      return { volume: totals.voxels, ...(totals.mesh > 0 && { area: totals.mesh }), center };
    },
    neighbours: graph,
    pieces: () =>
      surface.pieces
        .map((_, at) =>
          indicesWhere(sites.length, (place) => sites[place] >= starts[at] && sites[place] < starts[at + 1]),
        )
        .filter(({ length }) => length > 0),
    halve: (members, largest) => halveGraph(graph(), members, largest),
  };
}
