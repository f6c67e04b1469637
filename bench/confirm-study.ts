// The product's test alone, without the sampler. It is loaded through Vite, which builds the kernels.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from '../src/contract/analysis/settings';
import { confirmedSigns } from '../src/contract/run/maps';
import { DEFAULT_MODALITY_NAMES, type StudyDesign } from '../src/contract/study/study';
import { testOf } from '../src/core/analysis/resolve';
import { membersByLabel } from '../src/core/findings/clusters';
import { isSignificant } from '../src/core/findings/overall';
import { sequence } from '../src/core/numeric/arrays';
import { labelMask } from '../src/core/space/atlas/atlas';
import { Installation } from '../src/services/system/installation';
import { withPool, type Pool } from '../src/services/system/pool';
import { withScales } from '../src/services/working-copy/with-scales';
import { withStudy } from '../src/services/working-copy/with-study';

const installation = new Installation(process.cwd());

export function withWorker<Value>(work: (pool: Pool) => Promise<Value>): Promise<Value> {
  return withPool(installation, { threads: 1 }, work);
}

/** Of a folder that null-studies.py wrote. */
async function designIn(folder: string, kind: string): Promise<StudyDesign> {
  const [columns, ...rows] = (await readFile(join(folder, 'table.csv'), 'utf8'))
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const mesh = join(folder, 'lh.white');
  const ending = existsSync(mesh) ? 'func.gii' : 'nii';
  const third = join(folder, 'third.nii');
  const adjusted = existsSync(third);
  return {
    subjects: rows.map((cells, volume) => ({
      id: cells[0],
      images: [
        { path: join(folder, `a.${ending}`), volume },
        { path: join(folder, `b.${ending}`), volume },
      ],
      ...(adjusted && { covariateImage: { path: third, volume } }),
      values: Object.fromEntries(columns.map((name, at) => [name, cells[at]])),
    })),
    modalityNames: DEFAULT_MODALITY_NAMES,
    ...(adjusted && { covariateImageName: 'third' }),
    ...(ending === 'nii' ? { mask: join(folder, 'mask.nii') } : { mask: null, surfaces: [mesh] }),
    table: null,
    covariates: columns.filter((name) => /^(c\d|score)$/.test(name)),
    categorical: [],
    group: null,
    ...(columns.includes('arm') && { compareGroups: { column: 'arm', levels: ['0', '1'] } }),
    ...(columns.includes('visit') && { compareGroups: { column: 'visit', levels: ['1', '2'] } }),
    ...(columns.includes('age') && { variesWith: 'age' }),
    ...(kind.startsWith('level') && { relative: true }),
    ...(kind.includes('gaps') && { minCoverage: 0.3 }),
    ...(columns.includes('family') && { family: 'family' }),
  };
}

/** Whether the cluster test has a significant set, and whether the whole mask's test and the corrected test of the regions fire. */
export async function fires(pool: Pool, folder: string, kind: string, settings: Settings): Promise<boolean[]> {
  const design = await designIn(folder, kind);
  return withStudy(pool, design, async ({ study }) => {
    const test = testOf(study.question, settings);
    if (!test) throw new Error('The test needs at least one draw.');
    const { signed_log_p: logP } = await withScales(pool, study, { needed: test.usesScales, settings }, (scales) =>
      pool.run('wholeTest', { test, study, scales, settings }),
    );
    const members = sequence(logP.length);
    const labels = study.mask.grid
      ? labelMask(study.mask, await installation.atlas()).labels
      : new Int32Array(logP.length);
    const parts = [...membersByLabel(labels, members)].flatMap(([label, own]) =>
      label === 0 ? [] : { members: own, ofInterest: true },
    );
    const evidence = await pool.run('gatherEvidence', {
      study,
      run: { design, settings },
      sets: [{ kind: 'mask', members, parts }],
    });
    const { p, regions = [] } = Object.values(evidence)[0].whole ?? {};
    const hasSet = confirmedSigns(logP).some(Boolean);
    return [hasSet, p === undefined ? hasSet : isSignificant(p), regions.some(({ pFwe }) => isSignificant(pFwe))];
  });
}
