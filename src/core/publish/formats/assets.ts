/** What publishing needs of its host: files that ship with the product, and the host's own quick compression. */
export interface PublishingAssets {
  regularFont: Uint8Array;
  boldFont: Uint8Array;
  rasteriser: Uint8Array;
  /** Gives a zlib stream. */
  deflate: (bytes: Uint8Array) => Uint8Array;
  gzip: (bytes: Uint8Array) => Uint8Array;
  base64: (bytes: Uint8Array) => string;
}
