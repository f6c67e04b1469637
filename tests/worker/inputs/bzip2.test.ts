import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/contract/common/problem';
import { isImageName, oncePerImage, withoutImageExtension } from '../../../src/core/formats/image-names';
import { encodeNifti } from '../../../src/core/formats/nifti/write';
import { unpackBzip2 } from '../../../src/worker/inputs/bzip2';
import { readAllVolumes, readVolume } from '../../../src/worker/inputs/image-file';
import { gridOf } from '../../support/grids';
import { range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function packedSample(context) {
  const file = join(scratch(), 'a.nii.bz2');
  writeFileSync(file, encodeNifti({ grid: gridOf([5, 4, 3]), values: Float32Array.from(range(120)) }));
  python(context, 'import bz2; packed = bz2.compress(open(data, "rb").read()); open(data, "wb").write(packed)', file);
  return { file, bytes: readFileSync(file) };
}

test('many blocks, long runs and several streams unpack as Python packed them', async (context) => {
  const file = join(scratch(), 'streams.bz2');
  const code = `
import bz2, hashlib
rng = np.random.default_rng(1)
parts = [(rng.bytes(2_600_000), 9), (bytes(3_000_000), 1), (b"", 5), (rng.integers(0, 3, 250_000, np.uint8).tobytes(), 1)]
open(data, "wb").write(b"".join(bz2.compress(*part) for part in parts))
result = hashlib.sha256(b"".join(part for part, _ in parts)).hexdigest()`;
  const expected = python(context, code, file);
  const bytes = readFileSync(file);
  const chunks = range(Math.ceil(bytes.length / 70_001)).map((at) => bytes.subarray(at * 70_001, (at + 1) * 70_001));
  expect(sha256(await buffer(unpackBzip2(Readable.from(chunks))))).toBe(expected);
});

test('an image is read by volume, and its checksum is that of the file', async (context) => {
  const { file, bytes } = packedSample(context);
  expect([...(await readVolume(file, 1)).values]).toEqual(range(120).slice(60));
  expect(await readAllVolumes(file, () => undefined)).toBe(sha256(bytes));
});

test('a file that is cut or altered is refused by name, or gives the same values', async (context) => {
  const { file, bytes } = packedSample(context);
  const read = async (stored) => {
    writeFileSync(file, stored);
    const values = [];
    await readAllVolumes(file, (volume) => values.push(...volume.values));
    return values;
  };
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), async (at, flips) => {
      await expect(read(bytes.subarray(0, at))).rejects.toThrow(/a\.nii\.bz2: The file is truncated/);
      const outcome = await read(bytes.map((byte, place) => (place === at ? byte ^ flips : byte))).catch((e) => e);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect(outcome).toEqual(range(120));
    }),
    { numRuns: 150 },
  );
});

test('in a folder, a packed image counts unless its copy lies beside it', () => {
  const names = ['a.nii', 'a.nii.bz2', 'b.nii.gz', 'b.nii.bz2', 'c.nii.bz2', 'd.tar.bz2'];
  const kept = oncePerImage(names.filter(isImageName));
  expect(kept).toEqual(['a.nii', 'b.nii.gz', 'c.nii.bz2']);
  expect(kept.map(withoutImageExtension)).toEqual(['a', 'b', 'c']);
});
