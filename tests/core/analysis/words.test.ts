// Every question on every kind of space, from files to all the text that a reader sees.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { journalStyle } from '../../../src/contract/tools/export';
import { questionOf, wordsOf } from '../../../src/core/analysis/resolve';
import { assembleFindings } from '../../../src/core/findings/findings';
import { summaryOf } from '../../../src/core/findings/summary';
import { figuresOf } from '../../../src/core/publish/figures/figures';
import { methodsOf } from '../../../src/core/publish/methods/methods';
import { paperOf } from '../../../src/core/publish/paper/paper';
import { traceTitle } from '../../../src/core/publish/pictures/traces';
import { readingNotes } from '../../../src/core/publish/statements';
import { tablesOf } from '../../../src/core/publish/tables/tables';
import { counterpartHeadings } from '../../../src/core/robustness/describe';
import { clusterColumns, hiddenSetColumns, parcelColumns, peakColumns } from '../../../src/renderer/results/columns';
import { mapTitles } from '../../../src/renderer/results/overlays';
import { readResults } from '../../../src/services/run/read-results';
import { RunFolder } from '../../../src/services/run/run-folder';
import { scratchFolders } from '../../support/scratch';
import { PLACES, TINY_SPACES, tinyRun } from '../../support/tiny-spaces';

const scratch = scratchFolders();
/** A user's own name, which no kind of space may change. */
const COVARIATE = 'voxel size by vertex';

const SPACES = {
  volume: {
    own: /voxels/,
    foreign: /vert(ex|ices)|grayordinate|\bmesh/i,
  },
  mesh: { own: /vertices/, foreign: /voxel|grayordinate/i },
  CIFTI: { own: /grayordinates/, foreign: /voxel|vert(ex|ices)/i },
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
  const cellsOf = (group, at) => ({
    diagnosis: ['controls', 'patients'][group],
    dose: 30 * group + at,
    couple: `p${at}`,
    [COVARIATE]: ((at * 7) % 13) + 0.5,
  });
  const findings = await tinyRun(folder, space, cellsOf, { covariates: [COVARIATE], ...choices });
  return { findings, traces: (await readResults(new RunFolder(join(folder, 'run')))).traces };
}

function textsOf(findings, traces) {
  const { record } = findings;
  const { headline, points, cautions } = summaryOf(findings);
  const publication = { findings, traces, template: null, glassBrain: null, style: journalStyle() };
  const paper = paperOf(publication);
  const figures = [paper.figure, ...figuresOf(publication)];
  const onScreen = [clusterColumns, hiddenSetColumns, peakColumns, parcelColumns].flatMap((columns) =>
    columns(findings),
  );
  return [
    ...[headline, ...points.map(({ text }) => text), ...cautions],
    ...figures.flatMap(({ title, caption }) => [title, caption]),
    ...[...paper.tables, ...tablesOf(findings)].flatMap(({ title, caption, notes, columns, rows, forCsv }) => [
      ...[title, caption, notes, ...[...columns, ...forCsv.columns].map((column) => column.title)],
      ...rows.flat().map(({ text }) => text),
    ]),
    ...[paper.results, paper.methods, ...methodsOf(findings), ...readingNotes(record)],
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
    const { findings, traces } = await finishedRun(TINY_SPACES[spaceName], question.choices);
    expect(findings.clusters[0].confirmed).toBe(true);
    const source = { ...findings, labelling: null, brodmann: null };
    const floored = assembleFindings(source, { ...findings.rule, minCorrelation: 0.3, minCluster: 500 });
    const nothing = Object.fromEntries(Object.keys(findings.maps).map((name) => [name, new Float32Array(PLACES)]));
    const texts = [findings, floored, assembleFindings({ ...source, maps: nothing })].flatMap((each) =>
      textsOf(each, traces),
    );
    const covariates = findings.record.design.covariates;
    for (const own of [space.own, question.own, ...covariates]) expect(texts.join('\n')).toMatch(own);
    const isForeign = (text) =>
      [space, question].some(({ foreign }) => foreign.test(text.replace(new RegExp(COVARIATE, 'gi'), '')));
    expect([...new Set(texts.filter(isForeign))]).toEqual([]);
  },
);
