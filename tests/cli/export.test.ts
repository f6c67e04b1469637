// Each format is opened by a reader that is not ours.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { fixed } from '../../src/contract/common/wording';
import { Random } from '../../src/core/numeric/random';
import { encodeTiff } from '../../src/core/publish/formats/tiff';
import { positionOf } from '../../src/core/space/volume/grid';
import { wholeMask } from '../support/grids';
import { expectClose } from '../support/numbers';
import { python } from '../support/outside';
import { convert, misplacedWords, program, typeset } from '../support/printed-pages';
import { scratchFolders } from '../support/scratch';
import { QUICK, readCsv, readMap, saveImage, TCGP, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const NAMES = ['<b>A&B</b> 50%_x', '=1+1 Größe'];

const flat = (text) => text.replace(/\s+/g, ' ');
const pdfText = (context, file) => flat(program(context, 'pdftotext', '-layout', file, '-'));
const office = scratch();

const converted = (context, format, ...files) => convert(context, { home: office, folder: scratch() }, format, files);

async function succeed(...words) {
  const result = await tcgp(...words);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

describe('a run with findings', () => {
  let study, run, out, rows, fromWord;
  const wordText = (context, name) => {
    fromWord ??= converted(context, 'pdf', join(out, 'report.docx'), join(out, 'tables/tables.docx'));
    return pdfText(context, join(fromWord, `${name}.pdf`));
  };
  const printed = ({ description: region, voxels, volume_mm3: volume, sample_correlation: r }) =>
    new RegExp(
      `${region.split(' ').slice(0, 2).join(' ')}.* ${voxels} ${volume.toLocaleString('en-US')} .{8,16} ${fixed(r, 2).replace('−', '− ?')}`,
    );

  beforeAll(async () => {
    study = scratch();
    const table = writeStudy(study);
    // A repeated image brings a warning that names subjects.
    writeFileSync(join(study, 'rest/sub-02_rest.nii.gz'), readFileSync(join(study, 'rest/sub-01_rest.nii.gz')));
    run = join(study, 'run');
    await succeed(
      'analyze',
      '--subjects',
      table,
      '--out',
      run,
      ...QUICK,
      '--covariates',
      'age',
      '--name1',
      NAMES[0],
      '--name2',
      NAMES[1],
    );
    await succeed('export', run, '--axial', '51', '--coronal', '-6,-21');
    out = join(run, 'export');
    rows = readCsv(join(run, 'clusters.csv')).filter(({ confirmed }) => confirmed);
    expect(rows).toHaveLength(2);
  });

  test('has every figure in four formats, of the right size and resolution', (context) => {
    const names = [
      'clusters-1-2',
      'diagnostics',
      'glass-brain',
      'negative-with-probability',
      'parcels',
      'positive-with-probability',
      'scatter-1-2',
      'slices-axial',
      'slices-coronal',
      'slices-sagittal',
    ];
    expect(readdirSync(join(out, 'figures')).sort()).toEqual(
      [
        'captions.txt',
        ...names.flatMap((name) => ['pdf', 'png', 'svg', 'tif'].map((ending) => `${name}.${ending}`)),
      ].sort(),
    );
    const code = `
from PIL import Image; from xml.etree import ElementTree
result = []
for path in data:
    png, tif = (Image.open(path + ending) for ending in (".png", ".tif"))
    result.append([png.width, round(png.info["dpi"][0]), float(tif.info["dpi"][1]), tif.mode, tif.info["compression"],
                   bool((np.array(png.convert("RGB")) == np.array(tif)).all()), ElementTree.parse(path + ".svg").getroot().get("width")])`;
    const seen = python(
      context,
      code,
      names.map((name) => join(out, 'figures', name)),
    );
    expect(seen).toEqual(names.map(() => [2161, 300, 300, 'RGB', 'tiff_lzw', true, '183mm']));
    expect(program(context, 'pdfinfo', join(out, 'figures/glass-brain.pdf'))).toMatch(/Page size: +518\.7/);
  });

  test('has live text in an embedded font', (context) => {
    for (const file of ['figures/scatter-1-2.pdf', 'report.pdf']) {
      const fonts = program(context, 'pdffonts', join(out, file)).trim().split('\n').slice(2);
      expect(fonts.map((line) => /Arimo.* yes +yes +yes/.test(line))).toEqual(
        file === 'report.pdf' ? [true, true] : [true],
      );
      for (const name of NAMES) expect(flat(program(context, 'pdftotext', join(out, file), '-'))).toContain(name);
    }
    const texts = python(
      context,
      'from xml.etree import ElementTree\nresult = [node.text for node in ElementTree.parse(data).findall(".//{*}text")]',
      join(out, 'figures/scatter-1-2.svg'),
    );
    expect(texts).toEqual(expect.arrayContaining(NAMES.map((name) => `${name} (z)`)));
    expect(readFileSync(join(out, 'figures/scatter-1-2.svg'), 'utf8')).toMatch(/@font-face.*base64/);
  });

  test('shows the left blob on the side marked L, at the slices asked for', (context) => {
    const figure = join(out, 'figures/slices-axial');
    expect(pdfText(context, `${figure}.pdf`)).toMatch(/L z = 51 R/);
    expect(pdfText(context, join(out, 'figures/slices-coronal.pdf'))).toMatch(/y = −6.*y = −21/);
    const printout = join(scratch(), 'printout');
    program(context, 'pdftoppm', '-png', '-r', '300', '-singlefile', `${figure}.pdf`, printout);
    const code = `
from PIL import Image
result = []
for path in data:
    pixels = np.array(Image.open(path).convert("RGB")).astype(int); brain = pixels[: int(0.7 * len(pixels))]; warmth = brain[..., 0] - brain[..., 2]
    result.append([abs(pixels.shape[1] - 2161) <= 1, *(int(np.sign(np.nonzero(side > 50)[1].mean() - pixels.shape[1] / 2)) for side in (warmth, -warmth))])`;
    expect(python(context, code, [`${figure}.tif`, `${printout}.png`])).toEqual([
      [true, -1, 1],
      [true, -1, 1],
    ]);
  });

  test.for([
    ['the PDF report', (context) => pdfText(context, join(out, 'report.pdf'))],
    ['the Word report', (context) => wordText(context, 'report')],
    ['the Word tables', (context) => wordText(context, 'tables')],
    ['LaTeX', (context) => pdfText(context, typeset(context, join(out, 'tables/tables.tex'), scratch()))],
    [
      'the HTML report',
      (context) =>
        flat(
          python(
            context,
            'from html.parser import HTMLParser\nparts = []; parser = HTMLParser(); parser.handle_data = parts.append; parser.feed(open(data, encoding="utf8").read()); result = " ".join(parts)',
            join(out, 'report.html'),
          ),
        ),
    ],
  ])('has its numbers, names and conventions in %s', ([, read], context) => {
    const text = read(context);
    for (const row of rows) expect(text).toMatch(printed(row));
    for (const part of [...NAMES, 'MNI space', 'AAL', '100 sign flips']) expect(text).toContain(part);
    expect(text.match(/6-connected/g)).toHaveLength(1);
  });

  test("leads with the paper's parts, in the folder and in the report", (context) => {
    const paper = ['results-and-methods.docx', 'table-1.docx', 'table-2.docx', 'table-3.docx'];
    expect(readdirSync(out)).toEqual(expect.arrayContaining([...paper, 'figure-1.svg', 'figure-1.tif']));
    expect(flat(program(context, 'pdftotext', '-raw', join(out, 'report.pdf'), '-'))).toMatch(
      /Results We analysed.*Figure 1\. .*Table 1\. Participants.*Table 2\. .*Table 3\. .*Methods We related.* Supplement .*Figure S1\. .*Table S1\. /,
    );
  });

  test("writes the short set in the journal's format, with the figure as it was asked for", async (context) => {
    const short = join(scratch(), 'short');
    const figure = ['--panels', 'slices,plot', '--plot-cluster', '2', '--colour-range', '0.1,1'];
    const look = ['--colours', 'purple-green', '--background', 'black'];
    await succeed('export', run, '--out', short, '--short', '--journal', 'plos', ...figure, ...look);
    expect(readdirSync(short).sort().join()).toBe(
      'figure-1.tif,report.pdf,results-and-methods.docx,table-1.docx,table-2.docx,table-3.docx',
    );
    const text = flat(program(context, 'pdftotext', '-raw', '-l', '2', join(short, 'report.pdf'), '-'));
    expect(text).toMatch(/−1 −0\.1 0\.1 1 .*\(A\) Axial slices.*\(B\) Each subject's mean over cluster 2/);
    expect(text).not.toMatch(/\(C\)|Glass/);
    const code = `
from PIL import Image
pixels = np.array(Image.open(data)).astype(int); red, green, blue = pixels.transpose(2, 0, 1)
result = [pixels[0, -1], pixels[-1, -1], bool(((red > green + 50) & (blue > green + 50)).any()), bool((red > blue + 80).any())]`;
    expect(python(context, code, join(short, 'figure-1.tif'))).toEqual([[0, 0, 0], [255, 255, 255], true, false]);
  });

  test('has no misplaced word in the Word report', (context) => {
    expect(wordText(context, 'report')).toContain('Figure S1.');
    expect(misplacedWords(context, join(fromWord, 'report.pdf'), 50)).toEqual([]);
  });

  test('has its numbers as numbers in CSV and Excel', (context) => {
    const { cluster, region, voxels, mean_correlation: mean, p_fwe: p } = rows.find(({ sign }) => sign === 'positive');
    const expected = { Cluster: cluster, Region: region, Voxels: voxels, 'Mean r': mean, 'Corrected p': p };
    expect(readCsv(join(out, 'tables/clusters-positive.csv'))).toMatchObject([expected]);
    const folder = converted(context, 'csv:Text - txt - csv (StarCalc):44,34,76', join(out, 'tables/tables.xlsx'));
    const sheet = readCsv(join(folder, 'tables.csv'));
    expect(sheet[0]).toMatchObject({ ...expected, Region: 'Left precentral gyrus' });
    expect(sheet.at(-1).Cluster).toContain(`${NAMES[0]} and ${NAMES[1]}`);
  });

  test('states in its methods what was run, and credits the additions to the software', (context) => {
    expect(pdfText(context, join(out, 'report.pdf'))).toMatch(
      /30 subjects, at 5,600 voxels of 3 × 3 × 3 mm.*an intercept and age.*Li, Li and Kang.*marginal likelihood for smooth images, which the software adds.*2 chains of the slice sampler for 120 iterations, of which 48.*R-hat was 1\.\d\d.*test, which the software adds.*Vehtari A/,
    );
  });

  test('has a bundle with the maps, and with no subject, path or user name', (context) => {
    const code = `
import gzip, io, zipfile
def contents(name, blob):
    yield name.encode(); yield blob if name[-4:] in (".csv", ".txt", ".tex", ".xml") else b""
    if name.endswith((".html", ".svg")): yield __import__("re").sub(rb"base64,[^)\\"]*", b"", blob)
    if name.endswith(".gz"): yield gzip.decompress(blob)[:352]
    if name.endswith((".zip", ".docx", ".xlsx")):
        inner = zipfile.ZipFile(io.BytesIO(blob))
        for part in inner.namelist(): yield from contents(part, inner.read(part))
bundle = zipfile.ZipFile(data); load = lambda name: nib.Nifti1Image.from_bytes(gzip.decompress(bundle.read(f"maps/{name}.nii.gz"))).get_fdata()
result = dict(text=b" ".join(contents(".zip", open(data, "rb").read())).decode("utf8", "replace"),
              masked=bool((load("correlation_confirmed") == load("correlation_mean") * abs(load("confirmed"))).all()), count=int((load("correlation_confirmed") != 0).sum()))`;
    const { text, masked, count } = python(context, code, join(out, 'everything.zip'));
    expect([masked, count]).toEqual([true, readMap(run, 'confirmed').values.filter(Boolean).length]);
    const all = text + pdfText(context, join(out, 'report.pdf')) + program(context, 'pdfinfo', join(out, 'report.pdf'));
    expect(all).toContain('The same image is given twice');
    expect(readFileSync(join(run, 'run.json'), 'utf8')).toMatch(/given twice: subject sub-02/);
    expect(
      new RegExp(`sub-\\d|${basename(study)}|subjects\\.csv|\\b${userInfo().username}\\b`).exec(all)?.[0],
    ).toBeUndefined();
  });

  test("gives each subject's means, as nibabel does, only when asked", async (context) => {
    const file = join(scratch(), 'values.csv');
    await succeed('export', run, '--subject-values', file);
    const values = readCsv(file).filter(({ cluster }) => cluster === 2);
    const code = `inside = nib.load(data + "/run/maps/clusters.nii.gz").get_fdata() == 2
result = [nib.load(f"{data}/task/sub-{n:02d}_task.nii.gz").get_fdata()[inside].mean() for n in range(1, 31)]`;
    expectClose(
      values.map(({ mean2 }) => mean2),
      python(context, code, study),
      1e-6,
    );
    expect((await tcgp('export', run, '--subject-values', file)).stderr).toMatch(/replaces nothing/);
  });

  test('leaves nothing behind when it fails or is cancelled, and replaces nothing', async () => {
    const before = readdirSync(run);
    for (const [flags, message] of [
      [['--axial', '200'], /outside the images/],
      [['--font-size', '9'], /from 5 to 7/],
      [['--colour-range', '0.8,0.2'], /the weaker first/],
      [['--panels', 'pie'], /among map, slices/],
      [['--plot-cluster', '9'], /no cluster 9/],
      [['--out', out], /replaces nothing/],
    ]) {
      expect(await tcgp('export', run, ...flags)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    }
    const child = spawn(process.execPath, [TCGP, 'export', run]);
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([1, null]);
    expect(readdirSync(run)).toEqual(before);
  });

  test('follows an effect floor and a distance between peaks', async () => {
    const floored = join(scratch(), 'floored');
    const floor = Math.abs(rows[0].sample_correlation).toFixed(2);
    const flags = ['--min-correlation', floor, '--peak-distance', '200', '--dpi', '72'];
    const { stdout } = await succeed('export', run, '--out', floored, ...flags);
    expect(stdout).toMatch(/Floor: .*not for one that strong/);
    const clusters = readCsv(join(floored, 'clusters.csv'));
    expect(clusters[0].voxels).toBeLessThan(rows[0].voxels);
    expect(clusters[0].sample_correlation_lower).toBeLessThan(clusters[0].sample_correlation);
    expect(readCsv(join(floored, 'peaks.csv')).map(({ x, y, z }) => [x, y, z])).toEqual(
      clusters.map((cluster) => [...'xyz'].map((axis) => cluster[`sample_peak_${axis}`])),
    );
    expect(readFileSync(join(out, 'parcels.csv'))).toEqual(readFileSync(join(run, 'parcels.csv')));
    expect(await tcgp('export', run, '--min-correlation', '2')).toMatchObject({ code: 2 });
  });

  test('exports no cluster, in the style asked for, without the images, beside the earlier export', async (context) => {
    const style = ['--journal', 'plos', '--dpi', '400', '--width', '85'];
    renameSync(join(study, 'task'), join(study, 'gone'));
    rmSync(join(run, 'resampling.json'));
    const { stderr } = await succeed('export', run, '--min-cluster', '5000', ...style);
    expect(stderr).toMatch(/no scatter plots/);
    const second = join(run, 'export-2');
    const size = 'from PIL import Image\nimage = Image.open(data); result = [image.width, float(image.info["dpi"][0])]';
    expect(python(context, size, join(second, 'figures/slices-axial.tif'))).toEqual([1339, 400]);
    expect(pdfText(context, join(second, 'report.pdf'))).toMatch(
      /The test confirms a correlation in 2 areas.*smallest cluster size of 5000 hides them.*chosen after the fit/,
    );
    expect(pdfText(context, typeset(context, join(second, 'tables/tables.tex'), scratch()))).toContain(
      'Below the smallest size',
    );
    expect(pdfText(context, join(second, 'report.pdf'))).not.toContain('there are none');
  });
});

test('300 clusters are all tabulated, and more are drawn than the report has room for', async (context) => {
  const folder = scratch();
  const mask = wholeMask([20, 20, 6], [-40, -60, 20], 4);
  const run = join(folder, 'run');
  await succeed(
    'analyze',
    '--subjects',
    writeStudy(folder, { mask, subjects: 12 }),
    '--out',
    run,
    '--chains',
    '1',
    '--iterations',
    '20',
    '--permutations',
    '20',
  );
  // Every voxel whose indices are all even becomes a cluster of its own, and the first 14 are confirmed.
  const spots = Float32Array.from(mask.voxels, (voxel) =>
    Number(positionOf(mask.grid.shape, voxel).every((index) => index % 2 === 0)),
  );
  for (const [name, scale] of Object.entries({
    pip_positive: 1,
    pip_negative: 0,
    correlation_mean: 0.5,
  })) {
    saveImage(join(run, `maps/${name}.nii.gz`), { grid: mask.grid, values: spots.map((value) => scale * value) });
  }
  let confirmed = 0;
  const logP = spots.map((spot) => (spot && confirmed++ < 14 ? Math.log10(21) : 0));
  saveImage(join(run, 'maps/signed_log_p.nii.gz'), { grid: mask.grid, values: logP });
  await succeed('export', run, '--min-cluster', '1', '--journal', 'nature-single', '--dpi', '72');
  const out = join(run, 'export');
  expect(readCsv(join(out, 'tables/clusters-positive.csv'))).toHaveLength(14);
  expect(readCsv(join(out, 'tables/not-confirmed.csv'))).toHaveLength(286);
  expect(readdirSync(join(out, 'figures'))).toEqual(
    expect.arrayContaining(['clusters-13-14.pdf', 'scatter-13-14.png']),
  );
  for (const file of [join(out, 'report.pdf'), typeset(context, join(out, 'tables/tables.tex'), scratch())]) {
    const text = pdfText(context, file);
    expect(text).toMatch(/ 300 \w+ [^\d]+ 1 64 /);
    expect(text.match(/Cluster (Sign )?Region Voxels/g).length).toBeGreaterThan(3);
  }
});

test('TIFF compression holds for noise and for flat colour, at many sizes', (context) => {
  const random = new Random(1);
  const folder = scratch();
  const sums = [1, 2, 85, 86, 171, 700, 1279, 1400, 30_000].flatMap((width) =>
    [1, 4, 256].map((levels) => {
      const bytes = Uint8Array.from({ length: 3 * width }, () => random.index(levels));
      const file = join(folder, `${width}-${levels}.tif`);
      writeFileSync(file, encodeTiff({ width, height: 1, bytes }, 300));
      return [file, [...bytes]];
    }),
  );
  expect(
    python(
      context,
      'from PIL import Image\nresult = [path for path, values in data if np.array(Image.open(path)).ravel().tolist() != values]',
      sums,
    ),
  ).toEqual([]);
});
