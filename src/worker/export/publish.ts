// Loaded on demand: its libraries are large, and most workers only sample.
import { pulse, type Signals } from '../../contract/common/signals';
import { EVIDENCE_FILE } from '../../contract/run/findings';
import { inMniSpace } from '../../contract/run/run';
import { journalStyle, type ExportPreview } from '../../contract/tools/export';
import { earlierFindings, isEarlierMethod } from '../../core/findings/earlier-methods';
import { assembleFindings, lackingEvidence, withEvidence, type Findings } from '../../core/findings/findings';
import { gatherEvidence } from '../../core/findings/resampling';
import { exportFiles, reportHtml, type ExportOrder } from '../../core/publish/exports';
import { plottedPlaces } from '../../core/publish/figures/plotted-places';
import { tableFiles, type Files } from '../../core/publish/files/run-files';
import { clipboardTable, exportNotes, previewItem } from '../../core/publish/preview';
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
  const places = plottedPlaces(findings);
  const placeEvidence = places.length > 0 ? gatherEvidence(work.study, record, places) : {};
  const publication = { ...publicationOf(findings, traces, anatomy, journalStyle()), placeEvidence };
  const files: Files = new Map([
    ...tableFiles(isEarlierMethod(record.settings) ? earlierFindings(findings, source) : findings),
    ['traces.json', JSON.stringify(traces)],
    [EVIDENCE_FILE, JSON.stringify({ ...evidence, ...placeEvidence })],
    ['report.html', reportHtml(publication, assets)],
  ]);
  return { findings, files };
}

export async function exportAll({
  signals,
  ...order
}: ExportOrder & { signals: Signals }): Promise<{ files: Files; notes: string[] }> {
  return {
    files: await exportFiles(order, assets, (share) => pulse(signals, share)),
    notes: exportNotes(order.publication, assets),
  };
}

export function previewExport(input: { publication: Publication; item: string | null }): Promise<ExportPreview> {
  return previewItem(input.publication, input.item, assets);
}

export function copyTable(input: { publication: Publication; item: string }): { html: string; text: string } | null {
  return clipboardTable(input.publication, input.item);
}
