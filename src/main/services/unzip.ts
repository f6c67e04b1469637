// The spreadsheet library believes a zip's stated sizes and passes over its checksums, so archives are opened here.
import { gunzipSync, gzipSync } from 'node:zlib';

export interface ZipEntry {
  name: string;
  /** As the archive states it. `unpack` never gives or holds more. */
  size: number;
  /** Throws unless the content has its stated size and checksum. */
  unpack(): Buffer;
}

const END = 'PK\u0005\u0006';
const ENTRY = 0x02014b50;
const STORED = 0;
const SEE_ZIP64 = 0xffffffff;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);

/** Both go by way of gzip, which has the same checksum: Node 18 offers it in no other way. */
function unpack(packed: Buffer, method: number, checksum: number, size: number): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(checksum, 0);
  trailer.writeUInt32LE(size, 4);
  if (method !== STORED)
    return gunzipSync(Buffer.concat([GZIP_HEADER, packed, trailer]), {
      maxOutputLength: size + 1,
      chunkSize: size + 64,
    });
  if (gzipSync(packed, { level: 0 }).subarray(-8).equals(trailer)) return packed;
  throw new RangeError('The checksum is wrong.');
}

/** The unpacked size, packed size and position of an entry, each of which may have been moved to a 64-bit field. */
function extentOf(zip: Buffer, entry: number, extra: number): number[] {
  const stated = [24, 20, 42].map((offset) => zip.readUInt32LE(entry + offset));
  if (!stated.includes(SEE_ZIP64)) return stated;
  let at = extra;
  while (zip.readUInt16LE(at) !== 1) at += 4 + zip.readUInt16LE(at + 2);
  at -= 4;
  return stated.map((value) => (value === SEE_ZIP64 ? Number(zip.readBigUInt64LE((at += 8))) : value));
}

/** Throws if the archive is damaged. */
export function* zipEntries(zip: Buffer): Generator<ZipEntry> {
  const end = zip.lastIndexOf(END, undefined, 'latin1');
  if (end < 0) throw new RangeError('The archive has no end.');
  let at = zip.readUInt32LE(end + 16);
  if (at === SEE_ZIP64) at = Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48));
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    if (zip.readUInt32LE(at) !== ENTRY) {
      if (zip.readUInt16LE(end + 10) === 0xffff) return;
      throw new RangeError('The list of entries ends early.');
    }
    const [method, checksum] = [zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
    const nameBytes = zip.subarray(at + 46, at + 46 + zip.readUInt16LE(at + 28));
    const extra = at + 46 + nameBytes.length;
    const [size, packedSize, local] = extentOf(zip, at, extra);
    const extraAt = local + 30 + zip.readUInt16LE(local + 26);
    if (!nameBytes.equals(zip.subarray(local + 30, extraAt))) throw new RangeError('An entry has two names.');
    const start = extraAt + zip.readUInt16LE(local + 28);
    yield {
      name: nameBytes.toString(),
      size,
      unpack: () => unpack(zip.subarray(start, start + packedSize), method, checksum, size),
    };
    at = extra + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}
