import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { decodeNifti } from '../../src/core/formats/nifti/read';
import { encodeNifti } from '../../src/core/formats/nifti/write';
import { unmask } from '../../src/core/space/values';
import { worldOf } from '../../src/core/space/volume/grid';
import { wholeMask } from './grids';
import { ROOT } from './outside';
import { simulatePairs } from './studies';

export const TCGP = join(ROOT, 'bin/tcgp.js');
/** A second thread would spend most of so short a run on compiling its code. */
export const QUICK = ['--chains', '2', '--iterations', '120', '--permutations', '100', '--threads', '1'];
export const LEFT_BLOB = [-39, -6, 51];
export const RIGHT_BLOB = [40, -22, 52];

/** A slab across both hemispheres, in several blocks. */
export const SLAB = wholeMask([40, 14, 10], [-60, -33, 39], 3);

export function tcgp(...words) {
  return new Promise((done) => {
    execFile(process.execPath, [TCGP, ...words], (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export function blobCorrelation(mask, voxel) {
  const near = (centre) => Math.hypot(...worldOf(mask.grid, voxel).map((value, axis) => value - centre[axis])) < 9;
  return near(LEFT_BLOB) ? 0.85 : near(RIGHT_BLOB) ? -0.85 : 0;
}

export function saveImage(file, volume) {
  writeFileSync(file, gzipSync(encodeNifti(volume), { level: 1 }));
}

/** Writes rest/, task/ and subjects.csv, with a positive blob on the left and a negative one on the right. */
export function writeStudy(folder, { mask = SLAB, storedGrid = () => mask.grid, pairs: given, ...options } = {}) {
  const pairs =
    given ?? simulatePairs(mask, { fwhm: 2, correlation: (voxel) => blobCorrelation(mask, voxel), ...options });
  for (const name of ['rest', 'task']) mkdirSync(join(folder, name), { recursive: true });
  const rows = pairs.map((pair, subject) => {
    const id = `sub-${String(subject + 1).padStart(2, '0')}`;
    const files = [`rest/${id}_rest.nii.gz`, `task/${id}_task.nii.gz`];
    pair.forEach((map, modality) =>
      saveImage(join(folder, files[modality]), unmask(mask, map, storedGrid(subject, modality))),
    );
    return [id, ...files, 20 + ((subject * 7) % 31), subject % 2 ? 'F' : 'M'].join();
  });
  const table = join(folder, 'subjects.csv');
  writeFileSync(table, `id,image1,image2,age,sex\n${rows.join('\n')}\n`);
  return table;
}

export const readMap = (folder, name) =>
  decodeNifti(gunzipSync(readFileSync(join(folder, `maps/${name}.nii.gz`))), name);
export const readRecord = (folder) => JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'));
export const readCsv = (file) =>
  Papa.parse(readFileSync(file, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** Every map and table of a run, in a form that compares bit for bit. */
export function resultBytes(folder) {
  const names = [
    ...readdirSync(join(folder, 'maps')).map((name) => `maps/${name}`),
    'clusters.csv',
    'regions.csv',
    'peaks.csv',
    'parcels.csv',
    'traces.json',
  ];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** The blocks that an unfinished run has saved. They finish in no fixed order. */
export function savedBlocks(run) {
  const folder = join(run, 'checkpoints');
  return existsSync(folder) ? readdirSync(folder).filter((name) => /^block-\d+\.json$/.test(name)) : [];
}
