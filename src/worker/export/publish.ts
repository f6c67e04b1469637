// Loaded on demand: its libraries are large, and most workers only sample.
import { pulse, type Signals } from '../../contract/common/signals';
import { EVIDENCE_FILE } from '../../contract/run/findings';
import { inMniSpace } from '../../contract/run/run';
import type { Grid } from '../../contract/study/space';
import { journalStyle, type ExportPreview } from '../../contract/tools/export';
import { earlierFindings, isEarlierMethod } from '../../core/findings/earlier-methods';
import { assembleFindings, lackingEvidence, withEvidence, type Findings } from '../../core/findings/findings';
import { gatherEvidence } from '../../core/findings/resampling';
import { clipboardTable, exportFiles, exportNotes, previewItem, reportHtml } from '../../core/publish/exports';
import { tableFiles, type Files } from '../../core/publish/files/run-files';
import { publicationOf, type Anatomy, type Publication } from '../../core/publish/publication';
import { conclude, type FinishedWork } from '../../core/run/conclude';
import { assets } from './publishing-assets';

/** Gives a run's files but for its record and its maps, which another worker makes meanwhile. */
export function finishRun({ work, anatomy }: { work: FinishedWork; anatomy: Anatomy }): {
  findings: Findings;
  files: Files;
} {
  const { record, findings: run, traces } = conclude(work);
  const brodmann = inMniSpace(record) ? anatomy.brodmann : null;
  const source = { ...run, record, labelling: work.analysis.labelling, brodmann };
  const fromMaps = assembleFindings(source);
  const evidence = gatherEvidence(work.study, record, lackingEvidence(fromMaps));
  const findings = withEvidence(fromMaps, evidence);
  const files: Files = new Map([
    ...tableFiles(isEarlierMethod(record.settings) ? earlierFindings(findings, source) : findings),
    ['traces.json', JSON.stringify(traces)],
    [EVIDENCE_FILE, JSON.stringify(evidence)],
    ['report.html', reportHtml(publicationOf(findings, traces, anatomy, journalStyle()), assets)],
  ]);
  return { findings, files };
}

export async function exportAll({
  publication,
  grid,
  signals,
}: {
  publication: Publication;
  grid: Grid | undefined;
  signals: Signals;
}): Promise<{ files: Files; notes: string[] }> {
  return {
    files: await exportFiles(publication, grid, assets, (share) => pulse(signals, share)),
    notes: exportNotes(publication.findings),
  };
}

export function previewExport(input: { publication: Publication; item: string | null }): Promise<ExportPreview> {
  return previewItem(input.publication, input.item, assets);
}

export function copyTable(input: { findings: Findings; item: string }): { html: string; text: string } | null {
  return clipboardTable(input.findings, input.item);
}
