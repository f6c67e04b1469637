import { rerunAdvice, RERUNS, rerunsFor } from '../contract/reruns';
import { scaleLabel } from '../contract/scales';
import { describeInterval, describeP, describePoint, fixed, inPlaceWords } from '../contract/wording';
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
  for (const name of rerunsFor(findings.record))
    console.error(problemLine({ severity: 'note', cause: RERUNS[name].fault, remedy: rerunAdvice(name) }));
  console.log(headline);
  const { groups, shortDirection, sampleTitle } = termsOf(findings.record);
  const names = groups ?? [];
  const rows = shownClusters(findings)
    .slice(0, MOST_ROWS)
    .map(
      ({ id, sign, name, voxels, center, sampleCorrelation, pFwe, evidence, scale, finerOnly, groupCorrelations }) => [
        String(id),
        shortDirection[sign],
        name || '-',
        String(voxels),
        describePoint(center),
        fixed(sampleCorrelation, 2),
        describeP(pFwe),
        evidence ? describeInterval(evidence.interval) : '-',
        scaleLabel({ scale, finerOnly }) || '-',
        ...names.map((_, group) => describeGroup({ groupCorrelations, evidence }, group)),
      ],
    );
  const headings = [
    ...HEADINGS.map((heading) => inPlaceWords(heading === 'Sample r' ? sampleTitle : heading, findings.record)),
    ...names.map((name) => `r in ${name}`),
  ];
  if (rows.length > 0) console.log(`\n${alignedRows([headings, ...rows])}`);
  console.log(`\n${points.map(({ topic, text }) => `${topic}: ${text}`).join('\n')}\n`);
}
