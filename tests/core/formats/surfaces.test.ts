import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeDscalar } from '../../../src/core/formats/cifti/write';
import { encodeGiftiMesh, encodeGiftiValues } from '../../../src/core/formats/gifti/write';
import { hemisphereInName, isFoldedSurface } from '../../../src/core/formats/surface-file';
import { readImageHeader } from '../../../src/worker/inputs/image-file';
import { readSurfaceFile } from '../../../src/worker/inputs/open-image';
import { nibabelSurfaces, writeSurfaceSamples } from '../../support/format-samples';
import { findProgram, needProgram, needShared } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { put } from '../../support/small-study';

const scratch = scratchFolders();
let samples;
const samplesOf = (context) => (samples ??= writeSurfaceSamples(context, scratch()));
const sample = (context, name) => samplesOf(context).find((path) => basename(path) === name);
const digest = (values) =>
  createHash('sha256')
    .update(values.map((value) => (Number.isNaN(value) ? -7 : value + 0)))
    .digest('hex');

function plainSurface({ kind, structure, coordinates, triangles, parts, maps }) {
  if (kind === 'mesh') return { structure, coordinates: digest(coordinates), triangles: digest(triangles) };
  return {
    parts: parts.map((part) => ({
      structure: part.structure,
      size: part.vertexCount,
      affine: part.grid?.affine,
      indices: digest(part.indices),
    })),
    [kind]: maps.map(({ values, labels, names }) =>
      values ? digest(values) : { labels: digest(labels), names: Object.fromEntries(names) },
    ),
  };
}

async function expectNibabel(context, files) {
  for (const [at, expected] of nibabelSurfaces(context, files).entries())
    expect(plainSurface(await readSurfaceFile(files[at])), files[at]).toEqual(expected);
}

test('every surface format reads as nibabel reads it', async (context) => {
  expect(samplesOf(context)).toHaveLength(16);
  await expectNibabel(context, samplesOf(context));
});

test("other programs' surface files read as nibabel reads them, or are refused by name", async (context) => {
  const folder = needShared(context, 'data/formats-more');
  const refused = {
    'dtseries.nii': /dense time series.*not a subject's map/,
    'ptseries.nii': /time series of parcels.*not a subject's map/,
    'dconn.nii': /connectivity matrix.*not a subject's map/,
    'exvivo.label': /FreeSurfer label.*not a subject's map/,
  };
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => /\.gii|\.curv$|\.[dp][a-z]+\.nii$|[\\/][lr]h\./.test(name))
    .map((name) => join(folder, name));
  const endingOf = (file) => Object.keys(refused).find((ending) => file.endsWith(ending));
  expect(files).toHaveLength(61);
  for (const file of files.filter(endingOf))
    await expect(readSurfaceFile(file)).rejects.toThrow(refused[endingOf(file)]);
  await expectNibabel(
    context,
    files.filter((file) => !endingOf(file) && !file.includes('tetra_')),
  );
  const { points, triangles } = JSON.parse(readFileSync(join(folder, 'gifti_matrix/expected.json'), 'utf8'));
  for (const file of files.filter((name) => name.includes('tetra_'))) {
    const mesh = await readSurfaceFile(file);
    expect([[...mesh.coordinates], [...mesh.triangles]], file).toEqual([points.flat(), triangles.flat()]);
  }
});

test('five formats of one thickness map agree', async (context) => {
  const folder = needShared(context, 'data/formats-more/enigma_same_data');
  for (const side of ['lh', 'rh']) {
    // The medial wall is NaN in two of the copies, and 0 in three.
    const read = async (ending) =>
      digest(
        (await readSurfaceFile(join(folder, `${side}.conte69_32k_thickness${ending}`))).maps[0].values.map(
          (value) => value || 0,
        ),
      );
    expect(new Set(await Promise.all(['', '.dscalar.nii', '.gii', '.mgh', '.txt'].map(read))).size).toBe(1);
  }
});

test('GIFTI is read big-endian, by columns and from a file beside it, but from no other folder', async () => {
  const folder = scratch();
  const stored = Buffer.from(Float32Array.of(0, 1, 2, 3, 10, 20, 30).buffer).swap32();
  const gifti = (name) =>
    Buffer.from(`<GIFTI><DataArray Intent="NIFTI_INTENT_NONE" DataType="NIFTI_TYPE_FLOAT32" ArrayIndexingOrder="ColumnMajorOrder"
      Dimensionality="2" Dim0="3" Dim1="2" Encoding="ExternalFileBinary" Endian="BigEndian" ExternalFileName="${name}"
      ExternalFileOffset="4"><Data/></DataArray></GIFTI>`);
  put(folder, 'a.dat', stored);
  const { maps } = await readSurfaceFile(put(folder, 'a.gii', gifti('a.dat')));
  expect(maps.map(({ values }) => [...values])).toEqual([
    [1, 2, 3],
    [10, 20, 30],
  ]);
  await expect(readSurfaceFile(put(folder, 'inner/a.gii', gifti('../a.dat')))).rejects.toThrow(
    /a\.dat, which is missing/,
  );
});

test('nibabel and Workbench read what we write', async (context) => {
  const names = ['B64GZ.func.gii', 'B64GZ.surf.gii', 'two.dscalar.nii'];
  const [values, mesh, dense] = await Promise.all(names.map((name) => readSurfaceFile(sample(context, name))));
  dense.maps[0].name = 'r < 0 & "é"';
  const folder = scratch();
  const files = [
    encodeGiftiValues(values.maps, 'CORTEX_RIGHT'),
    encodeGiftiMesh(mesh),
    encodeDscalar(dense.maps, dense.parts),
  ].map((bytes, at) => put(folder, names[at], Buffer.from(bytes)));
  expect(nibabelSurfaces(context, files)).toEqual([values, mesh, dense].map(plainSurface));
  expect((await readSurfaceFile(files[2])).maps[0].name).toBe('r < 0 & "é"');

  needProgram(context, findProgram('wb_command'), 'Connectome Workbench');
  const workbench = (...words) => execFileSync('wb_command', words, { cwd: folder, encoding: 'utf8' });
  for (const [command, name, { maps }] of [
    ['-metric-stats', names[0], values],
    ['-cifti-stats', names[2], dense],
  ]) {
    const greatest = workbench(command, name, '-reduce', 'MAX').trim().split('\n');
    maps.forEach((map, at) => expect(Number(greatest[at])).toBeCloseTo(Math.max(...map.values), 5));
  }
  expect(workbench('-file-information', names[0])).toMatch(/Structure:\s+CortexRight/);
});

test('surface data given for a volume is refused, and described', async (context) => {
  const descriptions = {
    'lh.folded.nii.gz': 'a NIfTI file with 1 map on 10,242 vertices (fsaverage5) of the left hemisphere',
    'rh.three.mgz': 'an MGH file with 3 maps on 12 vertices of the right hemisphere',
    'ASCII.surf.gii': 'a GIFTI file with a mesh on 12 vertices of the right hemisphere',
    'lh.parts.annot': 'a FreeSurfer file with 1 parcellation on 12 vertices of the left hemisphere',
    'two.dscalar.nii':
      'a CIFTI file with 2 maps on 4 of 12 vertices of the left hemisphere, 2 of 12 vertices of the right',
  };
  for (const [name, text] of Object.entries(descriptions))
    await expect(readImageHeader(sample(context, name))).rejects.toThrow(`This is surface data, not a volume: ${text}`);
  const misnamed = put(scratch(), 'lh.a.gii', readFileSync(sample(context, 'ASCII.func.gii')));
  await expect(readImageHeader(misnamed)).rejects.toThrow('right hemisphere by its header, but the left by its name');
});

test('folded surfaces are told from slices, and sides from other letters', () => {
  expect(
    [
      [27307, 1, 6],
      [6827, 1, 6],
      [42, 47, 83],
      [149244, 1, 1],
      [1, 32492, 1],
    ].every(isFoldedSurface),
  ).toBe(true);
  expect(
    [
      [256, 1, 256],
      [91, 109, 1],
      [91, 109, 91],
      [4, 1, 1],
    ].some(isFoldedSurface),
  ).toBe(false);
  const names = [
    'lh.thickness',
    'a_hemi-R_b.gii',
    '100307.L.sulc.gii',
    'conte69_32k_rh.gii',
    '/lh/bright.gii',
    '/left/bright.gii',
    'lh_on_rh.mgh',
    'sub-L_a.gii',
  ];
  expect(names.map(hemisphereInName)).toEqual(['left', 'right', 'left', 'right', 'left', null, null, null]);
});
