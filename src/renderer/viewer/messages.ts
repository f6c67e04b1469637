// What the Results screen and the viewer's frame say to each other. Volumes are canonical, a byte per voxel.
import type { Triple } from '../../contract/study/space';
import type { Colour } from '../../core/publish/pictures/colours';

export interface Backdrop {
  shape: Triple;
  spacing: Triple;
  values: Uint8Array;
  /** The value drawn white. */
  white: number;
  sidesKnown: boolean;
}

export type ToViewer =
  | { type: 'backdrop'; backdrop: Backdrop }
  /** Values index the palette; 0 is transparent. */
  | { type: 'overlay'; values: Uint8Array; palette: Colour[] }
  /** Of the overlay, from 0 to 1. */
  | { type: 'opacity'; opacity: number }
  | { type: 'cursor'; voxel: Triple };

export type FromViewer = { type: 'ready' } | { type: 'loaded' } | { type: 'cursor'; voxel: Triple };
