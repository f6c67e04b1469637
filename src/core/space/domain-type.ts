import type { Triple } from '../../contract/study/space';
import type { Adjacency, Connectivity } from './neighbours';

export interface Extent {
  /** Of the voxels in mm³, and of the vertices, if there are any, in mm². */
  volume: number;
  area?: number;
  center: Triple;
}

/** All that the statistics need of a space. Places are numbered as in its mask. */
export interface Domain {
  count: number;
  /** In world mm. */
  pointOf: (place: number) => Triple;
  extentOf: (members: Int32Array) => Extent;
  /** On a surface, places touch along an edge or a face, whatever the connectivity. */
  neighbours: (connectivity: Connectivity) => Adjacency;
  /** The places of each hemisphere or structure. A volume is one piece. */
  pieces: () => Int32Array[];
  /** Cuts rising places into compact parts of at most `largest`. */
  halve: (members: Int32Array, largest: number) => Int32Array[];
}
