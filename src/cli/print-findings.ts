import { SCALES } from '../contract/scales';
import { describeInterval, describeP, describePoint, fixed, inPlaceWords } from '../contract/wording';
import { PERMUTATION_ASSUMPTION, testedByPermutation } from '../core/findings/cautions';
import { shownClusters, type Findings } from '../core/findings/findings';
import { describeGroup } from '../core/findings/group-estimates';
import { summaryOf } from '../core/findings/summary';
import { termsOf } from '../core/findings/terms';
import { alignedRows, problemLine } from './terminal';

const MOST_ROWS = 20;
const HEADINGS = [
  'Cluster',
  'Sign',
  'Region',
  'Voxels',
  'Centre (mm)',
  'Sample r',
  'Corrected p',
  '95% interval',
  'Scale',
];

export function printFindings(findings: Findings): void {
  const { headline, points, cautions } = summaryOf(findings, 'terminal');
  for (const cause of cautions) console.error(problemLine({ severity: 'warning', cause }));
  if (testedByPermutation(findings.record)) {
    const remedy = 'To test by sign flips instead, use "tcgp confirm" on the run\'s folder.';
    console.error(problemLine({ severity: 'note', cause: PERMUTATION_ASSUMPTION, remedy }));
  }
  console.log(headline);
  const { groups, shortDirection, sampleTitle } = termsOf(findings.record);
  const names = groups ?? [];
  const rows = shownClusters(findings)
    .slice(0, MOST_ROWS)
    .map(({ id, sign, name, voxels, center, sampleCorrelation, pFwe, evidence, scale, groupCorrelations }) => [
      String(id),
      shortDirection[sign],
      name || '-',
      String(voxels),
      describePoint(center),
      fixed(sampleCorrelation, 2),
      describeP(pFwe),
      evidence ? describeInterval(evidence.interval) : '-',
      scale ? SCALES[scale].label : '-',
      ...names.map((_, group) => describeGroup({ groupCorrelations, evidence }, group)),
    ]);
  const headings = [
    ...HEADINGS.map((heading) => inPlaceWords(heading === 'Sample r' ? sampleTitle : heading, findings.record)),
    ...names.map((name) => `r in ${name}`),
  ];
  if (rows.length > 0) console.log(`\n${alignedRows([headings, ...rows])}`);
  console.log(`\n${points.map(({ topic, text }) => `${topic}: ${text}`).join('\n')}\n`);
}
