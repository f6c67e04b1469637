import { expect, test } from 'vitest';
import { convergenceText } from '../../../src/core/findings/diagnostics';
import { assembleFindings, withEvidence } from '../../../src/core/findings/findings';
import { summaryOf } from '../../../src/core/findings/summary';
import { setsCsv } from '../../../src/core/publish/files/run-tables';
import { tablesOf } from '../../../src/core/publish/tables/tables';
import { sourceOf, textOf } from '../../support/findings-source';
import { wholeMask } from '../../support/grids';

const MASK = wholeMask([8, 1, 1]);
const under = (source, rule) => assembleFindings(source, { ...source.record.settings, ...rule });
const threeVoxels = (options) => sourceOf(MASK, [0, 0.4, 0.5, 0.3, 0, 0, 0, 0], options);

test.for([
  ['model', (maps) => maps.pip_positive.fill(0), {}, /The model selects nothing in it/],
  ['floor', () => undefined, { minCorrelation: 0.6 }, /effect floor of 0.6 hides it: lower/],
  ['size', () => undefined, { minCluster: 4 }, /smallest cluster size of 4 hides it: lower/],
  ['pip', (maps) => maps.pip_positive.fill(0.7, 1, 4), { pipThreshold: 0.8 }, /PIP threshold of 0.8 hides it: lower/],
])(
  'a set that the test confirms and the %s hides is in the headline and the tables',
  ([reason, change, rule, text]) => {
    const source = threeVoxels();
    change(source.maps);
    const findings = under(source, rule);
    expect(summaryOf(findings).headline).toBe(
      'The test confirms a correlation in 1 area, but no cluster is drawn there.',
    );
    expect(textOf(findings)).toMatch(text);
    expect(textOf(findings)).not.toMatch(/does not show that/);
    expect(setsCsv(findings.sets).split('\n')[1]).toMatch(
      new RegExp(`^1,positive,.*,3,24,4,0,0,4,0,0,fine,,0.4,0.01,,0,${reason}$`),
    );
    expect(tablesOf(findings).find(({ name }) => name === 'outside-clusters').rows).toHaveLength(1);
  },
);

test('only a run whose test confirms nothing says that nothing was found', () => {
  const findings = assembleFindings(sourceOf(MASK, Array(8).fill(0)));
  expect(summaryOf(findings).headline).toBe('No cluster of correlation was found.');
  expect(textOf(findings)).toMatch(/59 subjects\. At a place named in advance, a correlation of 0\.36/);
  expect(findings.sets).toEqual([]);
});

test('a cluster below the smallest size is confirmed in no map and no atlas region', () => {
  const labelling = { atlas: 'mine', labels: new Int32Array(8).fill(1), regionNames: new Map([[1, 'All']]) };
  const findings = under(sourceOf(MASK, [0.4, 0.4, 0.4, 0, -0.4, 0, 0, 0], { labelling }), { minCluster: 2 });
  expect([...findings.confirmed]).toEqual([1, 1, 1, 0, 0, 0, 0, 0]);
  expect(findings.parcels[0].confirmedShares).toEqual({ positive: 3 / 8, negative: 0 });
  expect(findings.sets.map(({ clusters, hiddenBy }) => [clusters, hiddenBy])).toEqual([
    [[1], null],
    [[], 'size'],
  ]);
});

test.for([
  [2, -0.1, 'Found', 'Local detail'],
  [0, 0.1, 'Found', 'Local detail only'],
  [0, -0.1, 'Finer scale only', 'Local detail only'],
])('a whole-scale log p of %d and an interval from %d put a cluster under "%s"', ([logP, lower, topic, scale]) => {
  const source = threeVoxels();
  source.maps.signed_log_p_whole = new Float32Array(8).fill(logP, 1, 4);
  const plain = assembleFindings(source);
  const findings = withEvidence(plain, { [plain.clusters[0].key]: { interval: { lower, upper: 0.6 } } });
  expect(summaryOf(findings).points[0].topic).toBe(topic);
  expect(tablesOf(findings)[0].rows[0].at(-1).text).toBe(scale);
});

test('the sampler is said to have settled only where it has', () => {
  const fit = (rHat) => ({ threshold: { rHat: null }, logLikelihood: { rHat } });
  const textWith = (block) =>
    convergenceText({ verdict: 'good', clusters: [], blocks: [block, ...Array(19).fill(fit(1))] });
  expect(textWith(fit(1.05))).toMatch(/^The sampler has settled/);
  for (const block of [fit(1.46), { ...fit(1), finer: fit(1.46) }])
    expect(textWith(block)).toMatch(
      /^The chains agree with each other apart from 1 of the 20 blocks \(R-hat up to 1.46\)/,
    );
});
