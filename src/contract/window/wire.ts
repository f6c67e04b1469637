// This build of the library makes no code at run time, which the page's content policy forbids.
import { Encoder } from 'cbor-x/index-no-eval';

const cbor = new Encoder({ useRecords: false, tagUint8Array: true, copyBuffers: true, variableMapSize: true });

export function encode(value: unknown): Uint8Array {
  return cbor.encode(value);
}

/** A browser hands bytes over as an ArrayBuffer. */
export function decode(bytes: Uint8Array | ArrayBuffer): unknown {
  return cbor.decode(bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes);
}
