// What every format is given, and what it gives back.
import type { Volume } from '../../contract/study/space';
import type { ImageHeader } from './image-header';
import type { Source } from './source';
import type { SurfaceFile } from './surface-file';

/** Volumes that lie end to end in one file, and are streamed from there. */
export interface StreamedImage {
  kind: 'streamed';
  header: ImageHeader;
  /** The file that holds the voxels. */
  data: string;
  /** The image's other files, in the order in which they enter its checksum. */
  companions: string[];
  dataOffset: number;
  volumeBytes: number;
  /** `decode` needs its bytes to start at a multiple of this in their buffer. */
  alignment: number;
  /** More than this after the last volume means that the header is not this file's. */
  mostTrailingBytes: number;
  /** Takes over the bytes. */
  decode(bytes: Uint8Array, index: number): Volume;
  /** For a format that keeps the repetition time in the four bytes after the last volume. */
  timeInFooter?(footer: Uint8Array): number | null;
}

/** Volumes of a file that had to be read whole. */
export interface HeldImage {
  kind: 'held';
  header: ImageHeader;
  volume(index: number): Volume;
}

export type Content = StreamedImage | HeldImage | SurfaceFile;

export interface Format {
  owns(source: Pick<Source, 'path' | 'start'>): boolean;
  open(source: Source): Promise<Content>;
}
