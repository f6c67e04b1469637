// The paper's parts, from findings that are made by hand.
import { describe, expect, test } from 'vitest';
import { COLOUR_MAP_NAMES, journalStyle } from '../../../src/contract/tools/export';
import { assembleFindings, withEvidence } from '../../../src/core/findings/findings';
import { keyOf } from '../../../src/core/findings/set-key';
import { drawer, figuresOf } from '../../../src/core/publish/figures/figures';
import { plottedPlaces } from '../../../src/core/publish/figures/plotted-places';
import { clusterMap, painter, probabilityMap, wholeMap } from '../../../src/core/publish/figures/scales';
import { Scene } from '../../../src/core/publish/figures/scene';
import { measurer, scenePdf } from '../../../src/core/publish/formats/pdf';
import { rasterise } from '../../../src/core/publish/formats/raster';
import { tableCsv } from '../../../src/core/publish/formats/table-files';
import { figureOne } from '../../../src/core/publish/paper/figure-one';
import { findingsTable } from '../../../src/core/publish/paper/findings-table';
import { participantsTable } from '../../../src/core/publish/paper/participants-table';
import { resultsText } from '../../../src/core/publish/paper/results-text';
import { exportNotes } from '../../../src/core/publish/preview';
import { tablesOf } from '../../../src/core/publish/tables/tables';
import { robustnessCsv } from '../../../src/core/robustness/follow-clusters';
import { publishingAssets } from '../../../src/worker/export/publishing-assets';
import { fontFinder } from '../../../src/worker/export/system-fonts';
import { sourceOf } from '../../support/findings-source';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { needProgram } from '../../support/outside';
import { program } from '../../support/printed-pages';
import { scratchFolders } from '../../support/scratch';
import { put } from '../../support/small-study';
import { designOf } from '../../support/studies';
import { PLACES, TINY_SPACES } from '../../support/tiny-spaces';

const assets = publishingAssets();
const scratch = scratchFolders();
const MASK = wholeMask([8, 8, 4]);
const ON_MESH = { ...TINY_SPACES.mesh, voxels: MASK.voxels };
/** A positive cluster of 64 places, and a negative one of 16. */
const TWO = range(PLACES).map((place) => (place < 64 ? 0.4 + place / 315 : place >= 240 ? -0.3 : 0));
const plain = (text) => text.replaceAll('\u00a0', ' ');
const cellsOf = ({ columns, rows }) =>
  [columns.map(({ title }) => title), ...rows.map((row) => row.map(({ text }) => text))].map((row) =>
    plain(row.join('|')),
  );

function findingsOf(mask, correlations, options, rule) {
  const source = sourceOf(mask, correlations, options);
  source.maps.scale.fill(1);
  Object.assign(source.record, { resolved: {}, diagnostics: {} });
  if (mask.surface) source.record.study.surface = { vertices: PLACES };
  return assembleFindings(source, { ...source.record.settings, ...rule });
}

function publicationOf(findings, style = {}) {
  return { findings, traces: [], template: null, glassBrain: null, style: { ...journalStyle(), ...style } };
}

function labellingOf(codes) {
  const labels = Int32Array.from(range(PLACES), (place) => 1 + Math.floor((codes.length * place) / PLACES));
  return { atlas: 'mine', labels, regionNames: new Map(codes.map((code, at) => [at + 1, code])) };
}

test("Table 1 gives each group's means and counts, and no one's own value", () => {
  const columns = {
    diagnosis: ['well', 'well', 'well', 'ill', 'ill', 'ill', 'ill'],
    age: [20, 30, 40, 50, 60, 70, 'n/a'],
    sex: [1, 2, 1, 2, 2, 2, 1],
    scanner: ['Prisma', 'prisma', 'Trio', 'Trio', 'Trio', 'Prisma', 'Rarity'],
    postcode: [11, 22, 33, 44, 55, 66, 77],
  };
  const compareGroups = { column: 'diagnosis', levels: ['well', 'ill'] };
  const design = designOf(7, columns, { compareGroups, covariates: ['scanner'] });
  expect(cellsOf(participantsTable(findingsOf(MASK, TWO, { design })))).toEqual([
    'Characteristic|well|ill|All',
    'Participants, n|3|4|7',
    'Age, mean (SD)|30.0 (10.0)|60.0 (10.0)|45.0 (18.7)',
    '   Missing|0 (0%)|1 (25%)|1 (14%)',
    'Sex, n (%)|||',
    '   1|2 (67%)|1 (25%)|3 (43%)',
    '   2|1 (33%)|3 (75%)|4 (57%)',
    'Scanner, n (%)|||',
    '   Prisma|2 (67%)|1 (25%)|3 (43%)',
    '   Trio|1 (33%)|2 (50%)|3 (43%)',
    '   Other|0 (0%)|1 (25%)|1 (14%)',
  ]);
});

test("Table 2 and the results name FreeSurfer's regions with their side, though the atlas gives none", () => {
  const bare = findingsOf(ON_MESH, TWO, { labelling: labellingOf(['bankssts', 'parsorbitalis']) });
  const findings = withEvidence(bare, { [bare.clusters[0].key]: { interval: { lower: 0.31, upper: 0.66 } } });
  expect(cellsOf(findingsTable(findings))).toEqual([
    'No.|Region|Vertices|Size (mm²)|Peak x, y, z|r (95% CI)|Corrected p',
    expect.stringMatching(
      /^1\|Left banks of the superior temporal sulcus\|64\|\d+\|−50, 9, 1\|0\.50 \(0\.31 to 0\.66\)\|0\.010$/,
    ),
    expect.stringMatching(/^2\|Left pars orbitalis\|16\|.*\|−0\.30\|0\.010$/),
  ]);
  expect(plain(resultsText(findings, 'Table 2'))).toContain(
    'the correlation was positive in one cluster and negative in one, covering 31% of the mask (Table 2). In cluster 1 (64 vertices in the left banks of the superior temporal sulcus; peak at −50, 9, 1 mm), the mean was r = 0.50 (95% CI 0.31 to 0.66, corrected p = 0.010).',
  );
});

test('the results claim no more than was tested', () => {
  const found = findingsOf(MASK, TWO);
  const untested = {
    ...found,
    permutations: 0,
    clusters: found.clusters.map((cluster) => ({ ...cluster, pFwe: null })),
  };
  expect(resultsText(untested, '')).toContain('with no test of significance');
  expect(resultsText(untested, '')).not.toMatch(/correct(ed|ion)/);
  expect(resultsText(findingsOf(MASK, Array(PLACES).fill(0)), '')).toContain('No cluster survived');
});

test.each([
  ['a volume', MASK],
  ['a surface', ON_MESH],
])('Figure 1 numbers the clusters of %s on the brain', (_, mask) => {
  const publication = publicationOf(findingsOf(mask, TWO), { panels: [mask.grid ? 'slices' : 'map'] });
  const { shapes } = drawer(publication, measurer(assets))(figureOne(publication), publication.style);
  const numbers = shapes.filter(({ kind }, at) => kind === 'text' && shapes[at - 1]?.kind === 'dot');
  expect([...new Set(numbers.map(({ text }) => text))].sort()).toEqual(['1', '2']);
});

test.each(COLOUR_MAP_NAMES)('with the colours %s, strong is dark everywhere or bright everywhere', (colours) => {
  const publication = publicationOf(findingsOf(MASK, TWO), { colours });
  const scales = [clusterMap(publication), wholeMap(publication), probabilityMap(publication, 'positive', '')];
  const darkens = scales.flatMap(({ scale }) =>
    (scale.negative ? [1, -1] : [1]).map((sign) => {
      const lightness = (value) => painter(scale)(sign * value).reduce((total, channel) => total + channel);
      return lightness(scale.highest) < lightness(scale.lowest + 0.01);
    }),
  );
  expect(darkens).toEqual(Array(5).fill(colours !== 'hot-cold'));
});

test('a floor is named where clusters are drawn, and nowhere else', () => {
  const findings = findingsOf(ON_MESH, TWO, { labelling: labellingOf(['a', 'b']) }, { minCorrelation: 0.45 });
  const named = figuresOf(publicationOf(findings)).map(({ name, caption }) => [name, caption.includes('0.45')]);
  expect(Object.fromEntries(named)).toEqual({ surface: true, 'surface-sample': false, parcels: false });
});

test('a cluster over the whole brain is not named for one region', () => {
  const labelling = labellingOf(['Frontal_Mid_L', ...range(15).map((at) => `area ${at}`)]);
  const findings = findingsOf(MASK, Array(PLACES).fill(0.5), { labelling });
  const followed = {
    ...findings.clusters[0],
    inRun: { center: null, overlap: 1, retained: 1, meanCorrelation: null },
    inRefits: [],
  };
  for (const csv of [
    tableCsv(tablesOf(findings)[0]),
    tableCsv(findingsTable(findings)),
    robustnessCsv({ refits: [], clusters: [followed] }).replace(/[^,]*\n$/, ''),
  ]) {
    expect(csv).toContain('Widespread: 100% of the mask');
    expect(csv).not.toContain('Frontal_Mid_L');
  }
});

test.each([
  ['agree with its r', 1, false, null],
  ['go the other way', -1, false, /they go the other way/],
  ['hold what was adjusted for', 1, true, /close to the mean over the mask/],
])("where a cluster's means %s, a typical place is plotted only if they mislead", (_, slope, adjustGlobal, why) => {
  const bare = findingsOf(MASK, TWO, { design: { adjustGlobal } });
  const evidenceOf = (points) => ({ interval: { lower: 0.3, upper: 0.6 }, points });
  const findings = withEvidence(bare, { [bare.clusters[0].key]: evidenceOf(range(5).map((at) => [at, slope * at])) });
  const places = plottedPlaces(findings);
  expect(places.map(({ members }) => TWO[members[0]])).toEqual(why ? [expect.closeTo(0.5, 2)] : []);
  const placeEvidence = Object.fromEntries(
    places.map((set) => [keyOf(set), evidenceOf(range(9).map((at) => [at, at]))]),
  );
  const publication = { ...publicationOf(findings, { panels: ['plot'] }), placeEvidence };
  const figure = figureOne(publication);
  const { shapes } = drawer(publication, measurer(assets))(figure, publication.style);
  expect(shapes.filter(({ kind }) => kind === 'dot')).toHaveLength(why ? 9 : 5);
  expect(figure.caption).toMatch(why ?? /mean over cluster 1/);
});

describe('Chinese and Japanese names', () => {
  test('are drawn in a font of the system', async (context) => {
    needProgram(context, assets.fontFor('脳'), 'a font with Chinese and Japanese letters');
    const sceneOf = (text) => {
      const scene = Object.assign(new Scene(100, 10, measurer(assets)), { height: 20 });
      scene.text(text, [50, 14]);
      return scene;
    };
    const file = put(scratch(), 'name.pdf', Buffer.from(await scenePdf(sceneOf('PET 脳の血流'), '', assets)));
    expect(program(context, 'pdftotext', file, '-').trim()).toBe('PET 脳の血流');
    // Empty boxes would all look alike.
    const [one, other] = [
      await rasterise(sceneOf('PET 脳血'), 150, assets),
      await rasterise(sceneOf('PET 患者'), 150, assets),
    ];
    expect(one.png).not.toEqual(other.png);
  });

  test('are all listed in a note where there is no such font', () => {
    const folder = scratch();
    put(folder, 'wqy-damaged.ttc', 'no font');
    const compareGroups = { column: '診断', levels: ['対照', '患者'] };
    const columns = {
      診断: range(6).map((at) => compareGroups.levels[at % 2]),
      年齢: range(6),
      性別: [...'男男男女女女'],
    };
    const design = designOf(6, columns, { compareGroups, modalityNames: ['血流', 'Größe'] });
    const publication = publicationOf(findingsOf(MASK, TWO, { design, labelling: labellingOf(['前頭葉', 'back']) }));
    const [note] = exportNotes(publication, { fontFor: fontFinder(assets.regularFont, [folder]) });
    expect(note.match(/(?<=")\p{L}+(?=")/gu).sort()).toEqual(
      '血流 診断 対照 患者 年齢 性別 男 女 前頭葉'.split(' ').sort(),
    );
  });
});
