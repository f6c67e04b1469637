// The package's stream unpacks all that it is given at once, so its decoder of single blocks is used instead.
declare module 'unbzip2-stream/lib/bzip2.js' {
  /** The next bits as a number. Null moves on to the start of a byte. */
  type Bits = (count: number | null) => number;

  const decoder: {
    Bzip2Error: new () => Error;
    /** The size of the stream's blocks, in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** One block. Gives the stream's checksum so far, or null at its end. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default decoder;
}
