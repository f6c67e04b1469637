// Loaded on demand: its libraries are large, and most workers only sample.
import { pulse, type Signals } from '../../contract/common/signals';
import { EVIDENCE_FILE, type Evidence } from '../../contract/run/findings';
import type { Trace } from '../../contract/run/run';
import { journalStyle, type ExportPreview } from '../../contract/tools/export';
import type { Clustering } from '../../core/findings/clusters';
import { earlierFindings, isEarlierMethod } from '../../core/findings/earlier-methods';
import {
  assembleFindings,
  assessedSets,
  withEvidence,
  type Findings,
  type FindingsSource,
} from '../../core/findings/findings';
import { gatherEvidence } from '../../core/findings/resampling';
import { exportFiles, reportHtml, type ExportOrder } from '../../core/publish/exports';
import { plottedPlaces } from '../../core/publish/figures/plotted-places';
import { tableFiles, type Files } from '../../core/publish/files/run-files';
import { clipboardTable, exportNotes, previewItem } from '../../core/publish/preview';
import { publicationOf, type Anatomy, type Publication } from '../../core/publish/publication';
import type { Study } from '../../core/study/study';
import { publishingAssets } from './publishing-assets';

/** It is here so that this module loads while other threads still work on the clusters. */
export function findingsFromMaps({ source, clustering }: { source: FindingsSource; clustering: Clustering }): Findings {
  return assembleFindings(source, source.record.settings, clustering);
}

interface Finishing {
  study: Study;
  source: FindingsSource;
  fromMaps: Findings;
  /** For every set that lacks it. */
  known: Evidence;
  traces: Trace[];
  anatomy: Anatomy;
}

/** Gives a run's files but for its record and its maps, which another worker makes meanwhile. */
export function finishRun({ study, source, fromMaps, known, traces, anatomy }: Finishing): {
  findings: Findings;
  files: Files;
} {
  const { record } = source;
  // In the findings' order, however the work was shared.
  const evidence = Object.fromEntries(assessedSets(fromMaps).map(({ key }) => [key, known[key]]));
  const findings = withEvidence(fromMaps, evidence);
  const places = plottedPlaces(findings);
  const placeEvidence = places.length > 0 ? gatherEvidence(study, record, places) : {};
  const publication = { ...publicationOf(findings, traces, anatomy, journalStyle()), placeEvidence };
  const files: Files = new Map([
    ...tableFiles(isEarlierMethod(record.settings) ? earlierFindings(findings, source) : findings),
    ['traces.json', JSON.stringify(traces)],
    [EVIDENCE_FILE, JSON.stringify({ ...evidence, ...placeEvidence })],
    ['report.html', reportHtml(publication, publishingAssets())],
  ]);
  return { findings, files };
}

export async function exportAll({
  signals,
  ...order
}: ExportOrder & { signals: Signals }): Promise<{ files: Files; notes: string[] }> {
  const assets = publishingAssets();
  return {
    files: await exportFiles(order, assets, (share) => pulse(signals, share)),
    notes: exportNotes(order.publication, assets),
  };
}

export function previewExport(input: { publication: Publication; item: string | null }): Promise<ExportPreview> {
  return previewItem(input.publication, input.item, publishingAssets());
}

export function copyTable(input: { publication: Publication; item: string }): { html: string; text: string } | null {
  return clipboardTable(input.publication, input.item);
}
