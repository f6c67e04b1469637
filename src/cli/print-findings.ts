import { scaleLabel } from '../contract/analysis/scales';
import { capitalised, describeInterval, describeP, fixed } from '../contract/common/wording';
import { rerunAdvice, RERUNS, rerunsFor } from '../core/analysis/reruns';
import { analysisOf } from '../core/analysis/resolve';
import { shownClusters, type Findings } from '../core/findings/findings';
import { describeGroup } from '../core/findings/group-estimates';
import { summaryOf } from '../core/findings/summary';
import { alignedRows, problemLine } from './terminal';

const MOST_ROWS = 20;

export function printFindings(findings: Findings): void {
  const { headline, points, cautions } = summaryOf(findings, 'terminal');
  for (const cause of cautions) console.error(problemLine({ severity: 'warning', cause }));
  for (const name of rerunsFor(findings.record))
    console.error(problemLine({ severity: 'note', cause: RERUNS[name].fault, remedy: rerunAdvice(name) }));
  console.log(headline);
  const { question, words } = analysisOf(findings.record);
  const compared = question.compared.flatMap(({ where, isUniform }, group) => (isUniform ? [] : { where, group }));
  const rows = shownClusters(findings)
    .slice(0, MOST_ROWS)
    .map(
      ({ id, sign, name, voxels, center, sampleCorrelation, pFwe, evidence, scale, finerOnly, groupCorrelations }) => [
        String(id),
        words.shortDirection[sign],
        name || '-',
        String(voxels),
        words.describePoint(center),
        fixed(sampleCorrelation, 2),
        describeP(pFwe),
        evidence ? describeInterval(evidence.interval) : '-',
        scaleLabel({ scale, finerOnly }) || '-',
        ...compared.map(({ group }) => describeGroup({ groupCorrelations, evidence }, group)),
      ],
    );
  const headings = [
    ...['Cluster', 'Sign', 'Region', capitalised(words.places), 'Centre (mm)', words.sampleTitle],
    ...['Corrected p', '95% interval', 'Scale'],
    ...compared.map(({ where }) => `r ${where}`),
  ];
  if (rows.length > 0) console.log(`\n${alignedRows([headings, ...rows])}`);
  console.log(`\n${points.map(({ topic, text }) => `${topic}: ${text}`).join('\n')}\n`);
}
