// The layers in which the figures and the window slice a CIFTI study's subcortex.
import type { Subcortex } from '../../space/surface/subcortex';
import { unmask } from '../../space/values';
import type { Colour } from './colours';
import type { Layer } from './slices';

const GREYS = { darkest: 135, lightest: 215, unanalysed: 100 };
/** Steps of this share of the range keep any number of greys well apart. */
const GOLDEN = 0.618;

/** Each structure has a grey of its own, the same on both sides. */
export function structureLayer({ mask, places, pieces, structures }: Subcortex): Layer {
  const names = structures.map((name) => name.replace(/_(LEFT|RIGHT)$/, ''));
  const kinds = [...new Set(names)];
  const levels = names.map(
    (name) => GREYS.darkest + ((kinds.indexOf(name) * GOLDEN) % 1) * (GREYS.lightest - GREYS.darkest),
  );
  const greys = Uint8Array.from(pieces, (piece, at) => (places[at] < 0 ? GREYS.unanalysed : levels[piece]));
  return { volume: unmask(mask, greys), paint: (grey) => (grey ? [grey, grey, grey] : null) };
}

/** `colourOf` takes a place in the study's mask. */
export function colourLayer({ mask, places }: Subcortex, colourOf: (place: number) => Colour | null): Layer {
  // Counted from 1, since 0 fills the rest of the volume.
  const numbers = places.map((place) => place + 1);
  return { volume: unmask(mask, numbers), paint: (number) => (number ? colourOf(number - 1) : null) };
}

/** The members of each cluster that lies in the subcortex, as places in its own mask. */
export function clustersWithin<Set extends { members: Int32Array }>({ places }: Subcortex, clusters: Set[]): Set[] {
  const own = new Map(Array.from(places, (place, at) => [place, at]));
  // No cluster spans two pieces.
  return clusters
    .filter(({ members }) => own.has(members[0]))
    .map((cluster) => ({ ...cluster, members: cluster.members.map((place) => own.get(place) ?? 0) }));
}
