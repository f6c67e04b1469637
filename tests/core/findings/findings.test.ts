import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clusterName } from '../../../src/core/findings/cluster-names';
import { detectableEffect } from '../../../src/core/findings/detectable';
import { assembleFindings, withEvidence } from '../../../src/core/findings/findings';
import { peakTitle } from '../../../src/core/findings/peaks';
import { regionTitle } from '../../../src/core/findings/region-titles';
import { keyOf } from '../../../src/core/findings/set-key';
import { summaryOf } from '../../../src/core/findings/summary';
import { Random } from '../../../src/core/numeric/random';
import { clustersCsv, parcelsCsv, peaksCsv } from '../../../src/core/publish/files/run-tables';
import { tablesLatex } from '../../../src/core/publish/formats/latex';
import { referencesOf } from '../../../src/core/publish/methods/references';
import { dataRange } from '../../../src/core/publish/pictures/colours';
import { tablesOf } from '../../../src/core/publish/tables/tables';
import { voxelFinder } from '../../../src/core/space/volume/grid';
import { Installation } from '../../../src/services/system/installation';
import { sourceOf, textOf } from '../../support/findings-source';
import { wholeMask } from '../../support/grids';
import { average, pearson, range } from '../../support/numbers';
import { findProgram, needProgram, python, ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();
const installation = new Installation(ROOT);

test("peaks are SciPy's local maxima, and keep their distance from stronger ones", (context) => {
  const mask = wholeMask([12, 11, 10]);
  const random = new Random(3);
  const correlations = Float32Array.from(mask.voxels, () => -0.1 - 0.8 * random.uniform());
  const source = sourceOf(mask, correlations);
  const peaksAt = (peakDistance) =>
    assembleFindings(source, { ...source.record.settings, peakDistance }).clusters[0].peaks;
  const code = `
from scipy import ndimage
strength = -np.reshape(data, (10, 11, 12)); found = np.flatnonzero(strength == ndimage.maximum_filter(strength, 3))
result = found[np.argsort(-strength.ravel()[found])]`;
  const all = peaksAt(0);
  expect(all.map(({ place }) => place)).toEqual(python(context, code, correlations));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), (distance) => {
      const kept = peaksAt(distance);
      const isCrowded = (peak) =>
        kept.some(
          ({ point, modelCorrelation }) =>
            modelCorrelation < peak.modelCorrelation &&
            Math.hypot(...point.map((value, axis) => value - peak.point[axis])) < distance - 1e-6,
        );
      expect(kept.map(({ place }) => place)).toEqual(all.filter((peak) => !isCrowded(peak)).map(({ place }) => place));
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('a peak outside the atlas is placed by the nearest region within reach', () => {
  const labels = Int32Array.of(1, 0, 0, 0, 0, 2, 0, 0, 0, 0);
  const labelling = { atlas: 'mine', labels, regionNames: new Map([[2, 'Insula_L']]) };
  const source = sourceOf(wholeMask([10, 1, 1]), [0.5, 0, 0, 0.5, 0, 0, 0, 0, 0, 0.5], { labelling });
  const titles = assembleFindings(source).clusters.map(({ peaks }) => peakTitle(peaks[0]));
  expect(titles).toEqual(['Region 1', 'Near the left insula', 'Outside the atlas']);
});

test('the floor and the peaks follow the sample correlation, whatever the model says', () => {
  const source = sourceOf(wholeMask([4, 1, 1]), [0.9, 0.2, 0.2, 0.2]);
  source.maps.sample_correlation.set([0.1, 0.3, 0.5, -0.6]);
  expect(assembleFindings(source).clusters[0]).toMatchObject({ peak: [4, 0, 0], modelPeak: [0, 0, 0] });
  const { clusters } = assembleFindings(source, { ...source.record.settings, minCorrelation: 0.3 });
  expect(clusters.map(({ members, peaks }) => [[...members], peaks[0].place])).toEqual([[[1, 2], 2]]);
});

test('a cluster is named for one region only if that holds most of it', () => {
  const name = (shareOfMask, shares) =>
    clusterName(
      Object.entries(shares).map(([region, share]) => ({ region, share })),
      shareOfMask,
    );
  const many = Object.fromEntries(range(40).map((at) => [`Area ${at}`, 0.02]));
  expect(name(0.01, { Temporal_Mid_L: 0.51, Insula_L: 0.49 })).toBe('Left middle temporal gyrus');
  expect(name(0.01, { Insula_R: 0.5, Putamen_R: 0.5 })).toBe('Right insula (50%) and right putamen (50%)');
  expect(name(0.01, { unlabelled: 0.9, Insula_R: 0.1 })).toBe('Outside the atlas (90%) and right insula (10%)');
  expect(name(0.94, { unlabelled: 0.2, ...many })).toBe('Widespread: 94% of the mask, 40 regions');
  expect(name(0.02, many)).toBe('Area 0 (2%), Area 1 (2%), Area 2 (2%) and 37 more');
  expect([name(0.6, {}), name(0.1, {})]).toEqual(['Widespread: 60% of the mask', '']);
});

test("every AAL code has words of its own, on its own side, and a user's names stay", async () => {
  const codes = [...(await installation.atlas()).regionNames.values()];
  expect(new Set(codes.map(regionTitle)).size).toBe(116);
  for (const code of codes)
    expect(regionTitle(code)).toMatch(
      code.endsWith('_L') ? /^Left [^_]+$/ : code.endsWith('_R') ? /^Right [^_]+$/ : /^Vermal /,
    );
  for (const own of ['my_area_L', 'constructor_L', 'Vermis_99', 'Insula']) expect(regionTitle(own)).toBe(own);
});

test.each([
  ['bankssts (left)', 'Left banks of the superior temporal sulcus'],
  ['ctx-rh-parsorbitalis', 'Right pars orbitalis'],
  ['L_insula', 'Left insula'],
  ['insula', 'Insula'],
  ['ctx_lh_G&S_paracentral', 'Left paracentral lobule and sulcus'],
  ['Lat_Fis-post (right)', 'Right posterior ramus of the lateral sulcus'],
  ['Right-Accumbens-area', 'Right nucleus accumbens'],
  ['back (right)', 'back (right)'],
])("FreeSurfer's code %s is put into words", (code, title) => expect(regionTitle(code)).toBe(title));

test('Brodmann areas lie where the textbooks have them', async () => {
  const { grid, values } = await installation.brodmann();
  const points = [
    [-6, -90, 4],
    [8, -86, 6],
    [-36, -24, 60],
    [-50, 32, 14],
    [-26, 60, 8],
    [38, 4, 2],
  ];
  expect(points.map((point) => values[voxelFinder(grid)(point)])).toEqual([17, 17, 4, 45, 10, 0]);
});

test("a set's key follows its members, not their order", () => {
  const key = (members) => keyOf({ kind: 'cluster', members: Int32Array.from(members) });
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(1e6), { minLength: 2 }), ([spare, ...members]) => {
      expect(key([...members].reverse())).toBe(key(members));
      expect(key([spare, ...members.slice(1)])).not.toBe(key(members));
    }),
    { seed: 1 },
  );
});

describe('findings', () => {
  const mask = wholeMask([10, 1, 1], [0, 0, 0], 10);
  const correlations = [0.4, 0.7, 0.3, 0.5, 0.4, 0.4, 0, 0, -0.3, 0];
  const labelling = {
    atlas: 'mine',
    labels: Int32Array.of(1, 1, 1, 1, 2, 2, 2, 2, 2, 0),
    regionNames: new Map([
      [1, 'Insula_L'],
      [2, 'Ζώνη αβ≥2 中'],
    ]),
  };
  const source = sourceOf(mask, correlations, { labelling });
  const plain = assembleFindings(source);
  const left = (correlation, ...subjects) => ({ subjects, correlation });
  const influence = { furthest: left(0.1, 3), weakest: [left(0.1, 3), left(0.05, 3, 4)] };
  const findings = withEvidence(plain, {
    [plain.clusters[0].key]: { interval: { lower: 0.2, upper: 0.6 }, influence },
    [plain.parcels[0].key]: { interval: { lower: 0.3, upper: 0.65 } },
  });

  test('are tabulated with the atlas codes', () => {
    expect(clustersCsv(findings.clusters)).toMatch(
      /,scale,sample_peak_x,.*\n1,positive,Insula_L,6,.*,true,Left insula,0.2,0.6,0.1,fine,10,0,0,\n/,
    );
    expect(peaksCsv(findings.clusters).split('\n').slice(1, 3)).toEqual([
      '1,1,positive,Insula_L,,10,0,0,0.7,0.7,1,true,Insula_L',
      '1,2,positive,Insula_L,,30,0,0,0.5,0.5,1,true,Insula_L',
    ]);
    expect(parcelsCsv(findings.parcels).split('\n').slice(1, 3)).toEqual([
      '1,Insula_L,4,4000,15,0,0,1,0,0.475,0.3,0.65,,',
      '2,Ζώνη αβ≥2 中,5,5000,60,0,0,0.4,0.2,0.1,,,,',
    ]);
  });

  test('are summarised from their numbers, naming no one', () => {
    expect(textOf(findings)).toMatch(
      /covers 60% of the mask.*mostly in the left insula.*local detail.*Cluster 2 is confirmed only at a finer scale.*left insula \(r = 0\.4[78], 95% CI 0\.30 to 0\.65.*0\.20 to 0\.60, which is optimistic.*--adjust-global.*One subject carries cluster 1: .* from 0\.45 to 0\.10/,
    );
    expect(textOf(findings)).not.toMatch(/s4|other sign/);
    const adjusted = textOf(assembleFindings(sourceOf(mask, correlations, { design: { adjustGlobal: true } })));
    expect(adjusted).not.toContain('--adjust-global');
    expect(adjusted).toContain('into a negative one, which may explain cluster 2');
  });

  test('warn where the sample correlation has the other sign', () => {
    const opposed = sourceOf(mask, correlations);
    opposed.maps.sample_correlation[8] = 0.1;
    expect(summaryOf(assembleFindings(opposed)).cautions).toEqual([
      expect.stringMatching(/^In cluster 2 .* other sign/),
    ]);
  });

  test('follow a floor, and say what the test does not vouch for', () => {
    const under = (minCorrelation) => assembleFindings(source, { ...source.record.settings, minCorrelation });
    expect(under(0.45).clusters.map(({ members }) => [...members])).toEqual([[1], [3]]);
    expect(under(0.45).parcels[0].confirmedShares).toEqual({ positive: 0.5, negative: 0 });
    expect(textOf(under(0.45))).toMatch(/at least 0\.45.*not for one that strong/);
    expect(textOf(under(0.9))).toMatch(/The effect floor of 0\.9 hides them/);
  });

  test('cite AAL only if it gave the regions', () => {
    const cited = (atlas) => referencesOf({ findings: { ...findings, atlas }, template: null }).join();
    expect(cited('mine')).toMatch(/Statistica Sinica.*10\.5705\/ss\.202023\.0312/);
    expect(cited('mine')).not.toContain('Tzourio');
    expect(cited('AAL (116 regions, 2 mm)')).toContain('Tzourio');
  });

  test('are typeset by LaTeX whatever letters their names hold', (context) => {
    needProgram(context, findProgram('pdflatex') && findProgram('pdftotext'), 'pdflatex and pdftotext');
    const cwd = scratch();
    const modalityNames = ['Aβ₄₂ [¹⁸F] ΔΩ µ± Größe', 'αβγδεζηθικλμνξοπρςστυφχψω ϕ Мозг 🧠 ħ'];
    const record = { ...findings.record, design: { ...findings.record.design, modalityNames } };
    writeFileSync(join(cwd, 'tables.tex'), tablesLatex(tablesOf({ ...findings, record })));
    execFileSync('pdflatex', ['-halt-on-error', '-interaction=batchmode', 'tables.tex'], { cwd });
    const text = execFileSync('pdftotext', ['tables.pdf', '-'], { cwd, encoding: 'utf8' }).replace(/\s+/g, '');
    for (const part of ['Aβ42', 'Größe', 'αβγδ', 'χψω', 'Zωνηαβ≥2[U+4E2D]']) expect(text).toContain(part);
  });
});

test('the detectable correlation is detected 4 times in 5', () => {
  const random = new Random(2);
  const truth = Math.tanh(detectableEffect(59 - 3, 0.05));
  const detections = range(3000).map(() => {
    const first = range(59).map(() => random.normal());
    const r = pearson(
      first,
      first.map((value) => truth * value + Math.sqrt(1 - truth ** 2) * random.normal()),
    );
    // Student's critical value for 57 degrees of freedom.
    return Number(r * Math.sqrt(57 / (1 - r * r)) > 2.0025);
  });
  expect(Math.abs(average(detections) - 0.8)).toBeLessThan(0.03);
});

test("colours span a dense map's own range", () => {
  const dense = Float32Array.from(range(1000), (at) => (at < 300 ? 0 : at === 300 ? 0.01 : 0.42 + at / 4000));
  expect(dataRange(dense)).toMatchObject({ lowest: 0.5, highest: 0.7 });
  expect(dataRange(Float32Array.of(-0.5, 0))).toMatchObject({ lowest: 0.45, highest: 0.5 });
  expect(dataRange(new Float32Array(3))).toMatchObject({ lowest: 0, highest: 1 });
});
