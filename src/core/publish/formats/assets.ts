/** A font of the system. `face` names one of a collection's. */
export interface SystemFont {
  family: string;
  face?: string;
  bytes: Uint8Array;
}

/** What publishing needs of its host: files that ship with the product, and the host's own quick compression. */
export interface PublishingAssets {
  regularFont: Uint8Array;
  boldFont: Uint8Array;
  /** For a letter that the shipped font lacks: a font of the system that has it, or null. Else undefined. */
  fontFor: (letter: string) => SystemFont | null | undefined;
  rasteriser: Uint8Array;
  /** Gives a zlib stream. */
  deflate: (bytes: Uint8Array) => Uint8Array;
  gzip: (bytes: Uint8Array) => Uint8Array;
  base64: (bytes: Uint8Array) => string;
}
