import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeNifti } from '../../src/core/formats/nifti/write';
import { Random } from '../../src/core/numeric/random';
import { gridOf } from './grids';
import { normals } from './numbers';

const [TIME_STEP_AT, UNITS_AT] = [92, 123];
const UNITS = { none: 2, seconds: 10 };

/** Writes white noise over 60 voxels as an uncompressed series. */
export function writeSeries(file, { volumes = 100, step = 2, unit = 'seconds', seed = 1, sd = 1 } = {}) {
  const values = normals(new Random(seed), 60 * volumes).map((value) => 500 + sd * value);
  const bytes = encodeNifti({ grid: gridOf([5, 4, 3]), values });
  new DataView(bytes.buffer).setFloat32(TIME_STEP_AT, step, true);
  bytes[UNITS_AT] = UNITS[unit];
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes);
  return file;
}
