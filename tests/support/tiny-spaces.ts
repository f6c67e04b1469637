// One small study on each kind of space, in which every question finds a cluster.
import { join } from 'node:path';
import { DEFAULT_SETTINGS } from '../../src/contract/analysis/settings';
import { sequence } from '../../src/core/numeric/arrays';
import { mapWriter, meshFiles } from '../../src/core/publish/files/map-files';
import { surfaceOf } from '../../src/core/space/surface/surface';
import { startRun } from '../../src/services/run/start-run';
import { gridOf, wholeMask } from './grids';
import { range } from './numbers';
import { installation } from './small-run';
import { design, put } from './small-study';
import { simulatePairs } from './studies';

const SIDE = 16;
export const PLACES = SIDE * SIDE;

function sheetOf(rows) {
  const all = range(SIDE * rows);
  const squares = all.filter((at) => at % SIDE < SIDE - 1 && at < SIDE * (rows - 1));
  return {
    kind: 'mesh',
    structure: 'CORTEX_LEFT',
    coordinates: Float32Array.from(all.flatMap((at) => [-3 * (at % SIDE) - 5, 3 * Math.floor(at / SIDE), at % 2])),
    triangles: Int32Array.from(squares.flatMap((at) => [at, at + 1, at + SIDE, at + 1, at + SIDE + 1, at + SIDE])),
  };
}

function grayordinates() {
  const count = PLACES - 2 * SIDE;
  const thalamus = { kind: 'voxels', structure: 'THALAMUS_LEFT', grid: gridOf([4, 4, 2]), indices: sequence(2 * SIDE) };
  const cortex = { kind: 'vertices', structure: 'CORTEX_LEFT', vertexCount: count, indices: sequence(count) };
  return surfaceOf([sheetOf(SIDE - 2), thalamus], [cortex, thalamus]);
}

export const TINY_SPACES = {
  volume: { grid: gridOf([SIDE, 4, 4], [-50, -10, 40], 3) },
  mesh: { surface: surfaceOf([sheetOf(SIDE)]) },
  CIFTI: { surface: grayordinates() },
};

/**
 * Two groups of 24, of which the second correlates strongly in the first 100 places. `cellsOf` gives a subject's cells
 * by column. Gives the findings, and leaves the run in the folder's `run`.
 */
export async function tinyRun(folder, space, cellsOf, choices, changes = {}) {
  const mask = { ...space, voxels: sequence(PLACES) };
  const save = (files) => files.map(([name, bytes]) => put(folder, name.replace(/\.gz$/, ''), Buffer.from(bytes)));
  const write = mapWriter(mask);
  const rows = [0.1, 0.85].flatMap((strength, group) => {
    const correlation = (place) => (place < 100 ? strength : 0);
    return simulatePairs(wholeMask([SIDE, SIDE, 1]), { subjects: 24, seed: group + 1, fwhm: 2, correlation }).map(
      (pair, at) => {
        const id = `sub-${group}${at}`;
        const files = pair.map((map, modality) => save(write(`${id}_${'ab'[modality]}`, map))[0]);
        return [id, ...files, ...Object.values(cellsOf(group, at))].join();
      },
    );
  });
  const header = ['id', 'image1', 'image2', ...Object.keys(cellsOf(0, 0))].join();
  const subjects = put(folder, 'subjects.csv', [header, ...rows].join('\n'));
  const study = await design({ subjects }, { surface: space.surface && save(meshFiles(mask)), ...choices });
  const settings = { ...DEFAULT_SETTINGS, chains: 2, iterations: 40, permutations: 125, kernelRangeMm: 12, ...changes };
  const order = { ...study, settings, folder: join(folder, 'run'), threads: 1, overwrite: false };
  return (await startRun(installation, order).result).findings;
}
