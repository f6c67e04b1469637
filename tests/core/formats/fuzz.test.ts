import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync, zlibSync } from 'fflate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toOutcome } from '../../../src/contract/common/problem';
import { openContent } from '../../../src/core/formats/recognise';
import { soundMesh } from '../../../src/core/formats/surface-file';
import { voxelCount } from '../../../src/core/space/volume/grid';
import { writeSurfaceSamples, writeVolumeSamples } from '../../support/format-samples';
import { total } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { put } from '../../support/small-study';

const scratch = scratchFolders();

function contentOf(path) {
  const bytes = readFileSync(path);
  return bytes[0] === 0x1f ? Buffer.from(gunzipSync(bytes)) : bytes;
}

function sourceOf(path, bytes = contentOf(path)) {
  return {
    path,
    start: bytes.subarray(0, 540),
    read: async (count) => Buffer.from(bytes.subarray(0, count)),
    find: async (paths) => paths.filter(existsSync).map((other) => sourceOf(other))[0] ?? null,
  };
}

const EXTREMES = [
  '\0\0\0\0',
  '\xff\xff\xff\xff',
  '\x7f\xff\xff\xff',
  '\x80\0\0\0',
  '\0\0\0\x01',
  '9',
  '0',
  '-',
  '1e99',
  '"',
  '<',
  ' ',
];
const damage = fc.record({
  edits: fc.array(
    fc.tuple(
      fc.oneof(fc.nat(100), fc.noBias(fc.nat())),
      fc.oneof(fc.constantFrom(...EXTREMES), fc.nat(255).map(String.fromCharCode)),
    ),
    { minLength: 1, maxLength: 3 },
  ),
  cut: fc.oneof({ weight: 5, arbitrary: fc.constant(null) }, { weight: 1, arbitrary: fc.noBias(fc.nat()) }),
});

function expectCoherent(content) {
  if (content.kind === 'mesh')
    return expect(Math.max(...soundMesh('mesh', content).triangles)).toBeLessThan(content.coordinates.length / 3);
  if (content.header) {
    expect(content.header.grid.affine.flat().every(Number.isFinite)).toBe(true);
    if (content.kind === 'held')
      expect(content.volume(content.header.volumeCount - 1).values).toHaveLength(voxelCount(content.header.grid));
    return;
  }
  const length = total(content.parts.map(({ indices }) => indices.length));
  for (const { values, labels } of content.maps) expect((values ?? labels).length).toBe(length);
}

test('a damaged file of any format is read coherently or refused as bad input', async (context) => {
  const folder = scratch();
  let refusals = 0;
  const object = 'P 0.3 0.3 0.4 10 1 3\n 0 0 0\n 1 0 0\n 0 1 0\n 0 0 1\n 0 0 1\n 0 0 1\n 1\n 0 1 1 1 1\n 3\n 0 1 2\n';
  const files = [
    ...writeVolumeSamples(context, folder),
    ...writeSurfaceSamples(context, folder),
    put(folder, 'mid.obj', object),
  ];
  for (const file of files) {
    const whole = contentOf(file);
    const property = fc.asyncProperty(damage, async ({ edits, cut }) => {
      const bytes = Buffer.from(whole);
      for (const [at, text] of edits) bytes.write(text, at % bytes.length, 'latin1');
      const source = sourceOf(file, cut === null ? bytes : bytes.subarray(0, cut % bytes.length));
      const outcome = await toOutcome(async () => expectCoherent(await openContent(source)));
      if (!outcome.ok) refusals++;
    });
    await fc.assert(property, { seed: 13, numRuns: Number(process.env.TCGP_FUZZ_RUNS ?? 60) });
  }
  expect(refusals).toBeGreaterThan(10 * files.length);
});

test('claims past the limits are refused before anything is allocated for them', async () => {
  const array = (size, data) =>
    Buffer.from(
      `<GIFTI><DataArray DataType="NIFTI_TYPE_FLOAT32" Dimensionality="1" Dim0="${size}" Encoding="GZipBase64Binary"><Data>${data}</Data></DataArray></GIFTI>`,
    );
  const zeros = Buffer.from(zlibSync(new Uint8Array(2e6))).toString('base64');
  const cases = [
    ['a.gii', array(2e9, zeros), /more than 1,000 MB/],
    ['a.gii', array(10, zeros), /not as many numbers/],
    ['a.gii', Buffer.from(`<GIFTI>${'<a/>'.repeat(2e6)}</GIFTI>`), /more elements/],
    ['a.gii', Buffer.from('<a>'.repeat(1e5)), /XML is damaged/],
    ['lh.curv', Buffer.from('ffffff7fffffff0000000000000001', 'hex'), /vertices, more than/],
    ['mid.obj', Buffer.from('P 0.3 0.3 0.4 10 1 2000000000 0'), /vertices, more than/],
    ['lh.a.annot', Buffer.from('00100000', 'hex'), /truncated/],
  ];
  for (const [name, bytes, cause] of cases) await expect(openContent(sourceOf(name, bytes))).rejects.toThrow(cause);
});
