// The paper's table of findings.
import { capitalised, counted, describeInterval, fixed } from '../../../contract/common/wording';
import { analysisOf } from '../../analysis/resolve';
import { unitOf } from '../../findings/cautions';
import { shownClusters, type Findings } from '../../findings/findings';
import { significantRegions } from '../../findings/overall';
import { findingRows, regionsOfInterest, reportedRegions, rowLabel, wholeRow, type FindingRow } from '../finding-rows';
import { paperTitle, spaceName } from '../publication';
import { table, type PaperTable } from '../tables/paper-table';
import { BOUNDS, column, decimal, extent, pCell, text, VOXELS, whole, type Column } from '../tables/table-columns';

const FINER_MARK = '†';

function regionsNote(findings: Findings): string | false {
  const [listed, found] = [reportedRegions(findings).length, significantRegions(findings).length];
  if (listed === 0) return false;
  const regions = shownClusters(findings).length > 0 ? 'Regions without a number' : 'The regions';
  if (regionsOfInterest(findings).length > 0)
    return `${regions} are those named beforehand, with p corrected over them.`;
  const which = listed < found ? `the ${listed} strongest of ${found}` : 'the';
  return `${regions} are ${which} significant atlas regions, with p corrected over all ${findings.parcels.length}.`;
}

function notesOf(findings: Findings, rows: FindingRow[]): string[] {
  const { record, atlas } = findings;
  const { test, words } = analysisOf(record);
  const hasClusters = rows.some(({ cluster }) => cluster);
  return [
    `Each r is Pearson's correlation across subjects, averaged over ${words.places}.`,
    words.subtraction,
    `Confidence intervals (CI) are from a jackknife over ${unitOf(record).many}${hasClusters ? "; a cluster's is optimistic, since the same data selected it" : ''}.`,
    hasClusters &&
      (test
        ? `A cluster's p is corrected for family-wise error (${counted(test.draws, test.draw)}).`
        : 'The clusters were not tested.'),
    regionsNote(findings),
    test !== null && wholeRow(findings) !== null && 'The whole mask is a single test.',
    rows.some(({ peak }) => peak) && `Peaks are in mm in ${spaceName(findings)}.`,
    atlas !== null && `Regions are from the atlas ${atlas}.`,
    rows.some(({ cluster }) => cluster?.finerOnly) &&
      `${FINER_MARK}Significant only after each subject's broad spatial patterns were removed.`,
  ].filter((note): note is string => Boolean(note));
}

/** Null where a run has neither a cluster nor an estimate for its mask. */
export function findingsTable(findings: Findings): PaperTable | null {
  const rows = findingRows(findings);
  if (rows.length === 0) return null;
  const { study } = findings.record;
  const { question, test, words } = analysisOf(findings.record);
  const shown = shownClusters(findings);
  const isNamed = shown.length > 0 && findings.atlas !== null;
  const estimate = question.compared.length > 0 ? capitalised(words.sample) : 'r';
  const when = (condition: boolean, ...columns: Column<FindingRow>[]): Column<FindingRow>[] =>
    condition ? columns : [];
  const size = (unit: string, of: (row: FindingRow) => number | undefined): Column<FindingRow> =>
    column(`Size (${unit})`, (row) => extent(of(row) || undefined, words));
  const first: Column<FindingRow>[] = [
    ...when(
      isNamed,
      column('No.', ({ cluster }) => whole(cluster?.id ?? null)),
    ),
    column('Region', (row) => text(isNamed ? row.name : rowLabel(row)), true),
    VOXELS,
    ...when(
      study.surface !== undefined,
      size('mm²', ({ area }) => area),
    ),
    ...when(
      study.surface?.vertices !== study.voxelCount,
      size('mm³', ({ volume }) => volume),
    ),
    ...when(
      rows.some(({ peak }) => peak),
      column('Peak x,\u00a0y,\u00a0z', ({ peak }) =>
        text(peak ? words.describePoint(peak).replaceAll(' ', '\u00a0') : ''),
      ),
    ),
    ...question.compared.flatMap(({ where, isUniform }, at) =>
      when(
        !isUniform,
        column(where === 'here' ? 'r' : `r ${where}`, (row) => decimal(row.groupCorrelations?.[at])),
      ),
    ),
  ];
  const withInterval = column<FindingRow>(`${estimate} (95%\u00a0CI)`, ({ sampleCorrelation, evidence }) => {
    const interval = evidence ? ` (${describeInterval(evidence.interval).replaceAll(' ', '\u00a0')})` : '';
    return text(fixed(sampleCorrelation, 2) + interval);
  });
  const p = when(
    test !== null,
    column('Corrected p', (row) => {
      const cell = pCell(row.p, '');
      return { ...cell, text: cell.text.replace(' ', '\u00a0') + (row.cluster?.finerOnly ? FINER_MARK : '') };
    }),
  );
  return table(findings, rows, {
    name: 'findings',
    title: 'Findings',
    lead: paperTitle(findings),
    legend: notesOf(findings, rows),
    printed: [...first, withInterval, ...p],
    sheet: [...first, column(estimate, (row) => decimal(row.sampleCorrelation)), ...BOUNDS, ...p],
  });
}
