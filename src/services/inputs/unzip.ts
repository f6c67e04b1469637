// The spreadsheet library believes a zip's stated sizes and passes over its checksums, so archives are opened here.
// yauzl holds each entry to its stated size, and leaves the checksum and the entry's second name to its caller.
import { buffer } from 'node:stream/consumers';
import { buf as crc32 } from 'crc-32';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';

export interface ZipEntry {
  name: string;
  /** As the archive states it. `unpack` never gives more. */
  size: number;
  /** Fails unless the content has its stated size and checksum. */
  unpack(): Promise<Buffer>;
}

async function unpack(zip: ZipFile, entry: Entry): Promise<Buffer> {
  const content = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(content) >>> 0 === entry.crc32) return content;
  throw new RangeError('The checksum is wrong.');
}

/** Fails if the archive is damaged. */
export async function zipEntries(bytes: Buffer): Promise<ZipEntry[]> {
  const zip = await fromBufferPromise(bytes, { lazyEntries: true });
  const entries: ZipEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    // No checksum covers the names, and a part under a damaged name would be passed over.
    const { fileName } = await zip.readLocalFileHeaderPromise(entry);
    if (!fileName.equals(entry.fileNameRaw)) throw new RangeError('An entry has two names.');
    entries.push({ name: entry.fileName, size: entry.uncompressedSize, unpack: () => unpack(zip, entry) });
  }
  return entries;
}
