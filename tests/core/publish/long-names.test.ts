// Every question, on a volume and a surface, exported with names of 30 letters and printed by programs that are not ours.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { journalStyle } from '../../../src/contract/tools/export';
import { exportFiles, tableFolder } from '../../../src/core/publish/exports';
import { drawer, figuresOf } from '../../../src/core/publish/figures/figures';
import { Scene } from '../../../src/core/publish/figures/scene';
import { closePdf, drawScene, measurer, openPdf } from '../../../src/core/publish/formats/pdf';
import { paperOf } from '../../../src/core/publish/paper/paper';
import { Exporter } from '../../../src/services/export/export';
import { readResults } from '../../../src/services/run/read-results';
import { RunFindings } from '../../../src/services/run/run-findings';
import { RunFolder } from '../../../src/services/run/run-folder';
import { LastStudy } from '../../../src/services/working-copy/last-study';
import { publishingAssets } from '../../../src/worker/export/publishing-assets';
import { convert, misplacedWords, program, typeset } from '../../support/printed-pages';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { put } from '../../support/small-study';
import { PLACES, TINY_SPACES, tinyRun } from '../../support/tiny-spaces';

const assets = publishingAssets();
const scratch = scratchFolders();
const MARGIN = 20;
/** Some have spaces to wrap at, and some have none. No two begin alike. */
const NAMES = {
  first: 'Fluorodeoxyglucose uptake rate',
  second: 'WWMM_mean_diffusivity_map_MMWW',
  column: 'Neuropsychiatricclassification',
  controls: 'Unaffected matched volunteers1',
  patients: 'Treatmentresistantschizophrenx',
  dose: 'Cumulative chlorpromazine dose',
  covariate: 'Totalintracranialvolumeinlitre',
  site: 'Hospital of the scan: by name1',
  north: 'Northern teaching hospital 3 T',
  south: 'Southwesternuniversityhospital',
  front: 'Dorsolateralprefrontalnetwork1',
  back: 'Ventral occipitotemporal patch',
};
const QUESTIONS = {
  correlation: {},
  relative: { relative: true },
  trend: { variesWith: NAMES.dose },
  groups: { compareGroups: NAMES.column },
  visits: { compareGroups: NAMES.column, family: 'person' },
};
const LABELLING = {
  atlas: 'mine',
  labels: Int32Array.from({ length: PLACES }, (_, place) => (place < 128 ? 1 : 2)),
  regionNames: new Map([
    [1, NAMES.front],
    [2, NAMES.back],
  ]),
};

const cellsOf = (group, at) => ({
  [NAMES.column]: [NAMES.controls, NAMES.patients][group],
  [NAMES.dose]: 30 * group + at,
  [NAMES.covariate]: ((at * 7) % 13) + 0.5,
  [NAMES.site]: [NAMES.north, NAMES.south][at % 2],
  person: `p${at}`,
});

async function publicationOf(space, choices) {
  const home = scratch();
  const named = { modalityNames: [NAMES.first, NAMES.second], covariates: [NAMES.covariate], group: NAMES.site };
  await tinyRun(home, space, cellsOf, { ...named, ...choices }, space.grid && { space: 'mni' });
  const folder = new RunFolder(join(home, 'run'));
  const [results, studies] = [await readResults(folder), new LastStudy(installation)];
  const run = new RunFindings(installation, studies, results, LABELLING);
  const exporter = new Exporter(folder, run, results.record.settings, journalStyle());
  const { publication, notes } = await exporter.publication();
  studies.clear();
  expect([notes, publication.findings.clusters[0].confirmed]).toEqual([[], true]);
  return publication;
}

const [out, printed] = [scratch(), { scenes: [], reports: [], latex: [], word: [] }];

beforeAll(async () => {
  for (const [question, choices] of Object.entries(QUESTIONS))
    for (const space of question === 'visits' ? ['volume'] : ['volume', 'mesh']) {
      const publication = await publicationOf(TINY_SPACES[space], choices);
      const save = (path, content) => put(out, `${question}-${space}-${basename(path)}`, Buffer.from(content));
      const files = await exportFiles({ publication, set: 'short', followUpFiles: new Map() }, assets, () => {});
      const tables = await tableFolder(publication, paperOf(publication), assets);
      printed.reports.push(save('report.pdf', files.get('report.pdf')));
      printed.latex.push(save('tables.tex', tables.get('tables/tables.tex')));
      printed.word.push(save('word.docx', tables.get('tables/tables.docx')));
      if (question === 'groups') printed.word.push(save('text.docx', files.get('results-and-methods.docx')));
      // Only the figures depend on the width.
      for (const style of [journalStyle('nature-double'), journalStyle('elsevier-single')]) {
        const styled = { ...publication, style };
        const draw = drawer(styled, measurer(assets));
        printed.scenes.push(...[paperOf(styled).figure, ...figuresOf(styled)].map((figure) => draw(figure, style)));
      }
    }
}, 600_000);

/** Each figure on a page of its own, with a margin into which nothing may reach. Their pictures hold no text. */
async function printFigures(name, scenes) {
  const pdf = openPdf(assets, { autoFirstPage: false });
  for (const { width, height, em, background, shapes } of scenes) {
    pdf.addPage({ size: [width + 2 * MARGIN, height + 2 * MARGIN], margin: 0 });
    const texts = shapes.filter(({ kind }) => kind === 'text');
    drawScene(pdf, { width, height, em, background, shapes: texts }, [MARGIN, MARGIN], 1, assets);
  }
  return put(out, name, Buffer.from(await closePdf(pdf)));
}

/** Names that begin in the file more often than they stand there whole, and any ellipsis. */
function cutNames(context, file) {
  const tight = (text) => text.replace(/\s/g, '').normalize('NFKC');
  const text = tight(program(context, 'pdftotext', '-raw', file, '-').replace(/^\d+( of \d+)?\s*\f/gm, ''));
  const count = (part) => text.split(part).length - 1;
  const cut = Object.values(NAMES).filter((name) => count(tight(name).slice(0, 8)) !== count(tight(name)));
  return [...cut, ...(text.includes('...') ? ['an ellipsis'] : [])].map((name) => `${basename(file)}: ${name}`);
}

function expectWhole(context, files, margin) {
  expect(files).not.toEqual([]);
  expect(files.flatMap((file) => [...misplacedWords(context, file, margin), ...cutNames(context, file)])).toEqual([]);
}

test('the checks see overlapping, off-page and cut text', async (context) => {
  expect(Object.values(NAMES).map(({ length }) => length)).toEqual(Object.values(NAMES).map(() => 30));
  const scene = Object.assign(new Scene(200, 8, measurer(assets)), { height: 100 });
  scene.text('under', [50, 20]);
  scene.text('OVER', [55, 23]);
  scene.text('outside', [196, 50]);
  scene.text(NAMES.dose.slice(0, 20), [100, 80]);
  const file = await printFigures('bad.pdf', [scene]);
  expect(misplacedWords(context, file, MARGIN).join()).toMatch(/leaves the page.*"under" lies on "OVER"/);
  expect(cutNames(context, file)).toEqual([`bad.pdf: ${NAMES.dose}`]);
});

test('no text is overlapped, lost or cut in the figures, at one column or two', async (context) => {
  expect(printed.scenes.length).toBeGreaterThan(100);
  expectWhole(context, [await printFigures('figures.pdf', printed.scenes)], MARGIN);
});

test('nor in the PDF reports, which hold every name', (context) => {
  expectWhole(context, printed.reports, 50);
  const text = printed.reports.map((file) => program(context, 'pdftotext', '-raw', file, '-')).join('');
  for (const name of Object.values(NAMES)) expect(text.replace(/\s/g, '')).toContain(name.replace(/\s/g, ''));
});

test('nor in the compiled LaTeX', (context) => {
  const files = printed.latex.map((file) => typeset(context, file, out));
  expectWhole(context, files, 40);
  expect(files.flatMap((file) => readFileSync(file.replace(/pdf$/, 'log'), 'utf8').match(/Overfull.*/g) ?? [])).toEqual(
    [],
  );
});

test('nor in the converted Word files', (context) => {
  convert(context, { home: scratch(), folder: out }, 'pdf', printed.word);
  expectWhole(
    context,
    printed.word.map((file) => file.replace(/docx$/, 'pdf')),
    50,
  );
}, 300_000);
