// Every question on every kind of space, from files to all the text that a reader sees.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { journalStyle } from '../../../src/contract/tools/export';
import { questionOf, wordsOf } from '../../../src/core/analysis/resolve';
import { assembleFindings } from '../../../src/core/findings/findings';
import { summaryOf } from '../../../src/core/findings/summary';
import { sequence } from '../../../src/core/numeric/arrays';
import { figuresOf } from '../../../src/core/publish/figures/figures';
import { mapWriter, meshFiles } from '../../../src/core/publish/files/map-files';
import { methodsOf } from '../../../src/core/publish/methods/methods';
import { traceTitle } from '../../../src/core/publish/pictures/traces';
import { readingNotes } from '../../../src/core/publish/statements';
import { reviewerTable } from '../../../src/core/publish/tables/reviewer-table';
import { tablesOf } from '../../../src/core/publish/tables/tables';
import { counterpartHeadings } from '../../../src/core/robustness/describe';
import { surfaceOf } from '../../../src/core/space/surface/surface';
import { clusterColumns, hiddenSetColumns, parcelColumns, peakColumns } from '../../../src/renderer/results/columns';
import { mapTitles } from '../../../src/renderer/results/overlays';
import { readResults } from '../../../src/services/run/read-results';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { gridOf, wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { design, put } from '../../support/small-study';
import { simulatePairs } from '../../support/studies';

const scratch = scratchFolders();
const SIDE = 16;
const PLACES = SIDE * SIDE;
/** A user's own name, which no kind of space may change. */
const COVARIATE = 'voxel size by vertex';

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

const SPACES = {
  volume: {
    space: { grid: gridOf([SIDE, 4, 4], [-50, -10, 40], 3) },
    own: /voxels/,
    foreign: /vert(ex|ices)|grayordinate|\bmesh/i,
  },
  mesh: { space: { surface: surfaceOf([sheetOf(SIDE)]) }, own: /vertices/, foreign: /voxel|grayordinate/i },
  CIFTI: { space: { surface: grayordinates() }, own: /grayordinates/, foreign: /voxel|vert(ex|ices)/i },
};
const QUESTIONS = {
  correlation: { choices: {}, own: /sign flips/, foreign: /difference|\bgroups?\b|patients|with dose/i },
  groups: {
    // Without a covariate, since with one the groups take sign flips.
    choices: { compareGroups: 'diagnosis', covariates: [] },
    own: /higher in patients/,
    foreign: /sign.flip|\b(mean|model) r\b|(positive|negative|mean|model) correlation|with dose/i,
  },
  relative: {
    choices: { relative: true },
    own: /above the mask's level/,
    foreign: /\bgroups?\b|patients|with dose|\b(mean )?model (r|correlation)\b|of (positive|negative) correlation/i,
  },
  trend: {
    choices: { variesWith: 'dose' },
    own: /(strengthens|rising) with dose/,
    foreign: /\bgroups?\b|patients|mask's level|\b(mean )?model (r|correlation)\b|of (positive|negative) correlation/i,
  },
  visits: {
    choices: { compareGroups: 'diagnosis', family: 'couple' },
    own: /compared within themselves/,
    foreign:
      /label.permutation|with dose|mask's level|\b(mean )?model (r|correlation)\b|of (positive|negative) correlation/i,
  },
};

async function finishedRun(space, choices) {
  const folder = scratch();
  const mask = { ...space, voxels: sequence(PLACES) };
  const save = (files) => files.map(([name, bytes]) => put(folder, name.replace(/\.gz$/, ''), Buffer.from(bytes)));
  const write = mapWriter(mask);
  const rows = [0.1, 0.85].flatMap((strength, group) => {
    const correlation = (place) => (place < 100 ? strength : 0);
    return simulatePairs(wholeMask([SIDE, SIDE, 1]), { subjects: 24, seed: group + 1, fwhm: 2, correlation }).map(
      (pair, at) => {
        const id = `sub-${group}${at}`;
        const files = pair.map((map, modality) => save(write(`${id}_${'ab'[modality]}`, map))[0]);
        return [id, ...files, ['controls', 'patients'][group], 30 * group + at, `p${at}`, ((at * 7) % 13) + 0.5].join();
      },
    );
  });
  const subjects = put(
    folder,
    'subjects.csv',
    [`id,image1,image2,diagnosis,dose,couple,${COVARIATE}`, ...rows].join('\n'),
  );
  const surface = space.surface && save(meshFiles(mask));
  const study = await design({ subjects }, { covariates: [COVARIATE], surface, ...choices });
  const settings = { ...DEFAULT_SETTINGS, chains: 2, iterations: 40, permutations: 125, kernelRangeMm: 12 };
  const order = { ...study, settings, folder: join(folder, 'run'), threads: 1, overwrite: false };
  const { findings } = await startRun(installation, order).result;
  return { findings, traces: (await readResults(new RunFolder(order.folder))).traces };
}

function textsOf(findings, traces) {
  const { record } = findings;
  const { headline, points, cautions } = summaryOf(findings);
  const figures = figuresOf({ findings, traces, template: null, glassBrain: null, style: journalStyle() });
  const onScreen = [clusterColumns, hiddenSetColumns, peakColumns, parcelColumns].flatMap((columns) =>
    columns(findings),
  );
  return [
    ...[headline, ...points.map(({ text }) => text), ...cautions],
    ...figures.flatMap(({ title, caption }) => [title, caption]),
    ...[...tablesOf(findings), reviewerTable(findings) ?? []]
      .flat()
      .flatMap(({ title, caption, columns, rows, forCsv }) => [
        ...[title, caption, ...[...columns, ...forCsv.columns].map((column) => column.title)],
        ...rows.flat().map(({ text }) => text),
      ]),
    ...[...methodsOf(findings), ...readingNotes(record)],
    ...record.checks.flatMap(({ cause, remedy = '' }) => [cause, remedy]),
    ...onScreen.flatMap(({ name, help }) => [name, help]),
    ...Object.values(mapTitles(questionOf(record.design), findings.maps)),
    ...traces.map((trace) => traceTitle(trace, wordsOf(record))),
    ...counterpartHeadings(wordsOf(record)),
  ];
}

test.each(Object.keys(QUESTIONS).flatMap((question) => Object.keys(SPACES).map((space) => [question, space])))(
  'the question of %s, on a %s, is told in no word of another',
  async (questionName, spaceName) => {
    const [question, space] = [QUESTIONS[questionName], SPACES[spaceName]];
    const { findings, traces } = await finishedRun(space.space, question.choices);
    expect(findings.clusters[0].confirmed).toBe(true);
    const source = { ...findings, labelling: null, brodmann: null };
    const floored = assembleFindings(source, { ...findings.rule, minCorrelation: 0.3, minCluster: 500 });
    const nothing = Object.fromEntries(Object.keys(findings.maps).map((name) => [name, new Float32Array(PLACES)]));
    const texts = [findings, floored, assembleFindings({ ...source, maps: nothing })].flatMap((each) =>
      textsOf(each, traces),
    );
    const covariates = findings.record.design.covariates;
    for (const own of [space.own, question.own, ...covariates]) expect(texts.join('\n')).toMatch(own);
    const isForeign = (text) => [space, question].some(({ foreign }) => foreign.test(text.replaceAll(COVARIATE, '')));
    expect([...new Set(texts.filter(isForeign))]).toEqual([]);
  },
);
