// Loaded on demand: its libraries are large, and most workers only sample.
import { journalStyle, type ExportPreview } from '../contract/export';
import { pulse, type Signals } from '../contract/signals';
import type { StudyDesign } from '../contract/study';
import type { Grid } from '../core/imaging/grid';
import { gather, toCanonical, type Volume } from '../core/imaging/volume';
import type { Cluster } from '../core/findings/clusters';
import { conclude, type Conclusion, type FinishedWork } from '../core/inference/conclude';
import { mean } from '../core/numeric/arrays';
import { composePublication, type PublicationSource } from '../core/publish/compose';
import { toCsv } from '../core/publish/csv';
import { clipboardTable, exportFiles, exportNotes, previewItem, reportHtml } from '../core/publish/exports';
import { shownClusters } from '../core/publish/publication';
import { runFiles, tableFiles, type Files } from '../core/publish/run-files';
import { assets } from './publishing-assets';
import { imagesByFile, inspectImages, readStudyFile } from './study-images';

/** With `withoutMaps`, the caller has another worker make those meanwhile. */
export function finishRun({
  work,
  template,
  withoutMaps = false,
}: {
  work: FinishedWork;
  template: Volume;
  withoutMaps?: boolean;
}): {
  record: Conclusion['record'];
  clusters: Cluster[];
  files: Files;
} {
  const { record, findings, clustering, traces } = conclude(work);
  const {
    study,
    analysis: { labelling },
  } = work;
  const publication = composePublication(
    {
      record,
      findings,
      traces,
      template,
      labelling,
      study,
      rule: record.settings,
      style: journalStyle(),
    },
    clustering,
  );
  const files = (withoutMaps ? tableFiles(publication) : runFiles(publication, study.outputGrid)).set(
    'report.html',
    reportHtml(publication, assets),
  );
  return { record, clusters: clustering.clusters, files };
}

export async function exportAll({
  source,
  grid,
  signals,
}: {
  source: PublicationSource;
  grid: Grid;
  signals: Signals;
}): Promise<{ files: Files; notes: string[] }> {
  const publication = composePublication(source);
  return {
    files: await exportFiles(publication, grid, assets, (share) => pulse(signals, share)),
    notes: exportNotes(publication),
  };
}

export function previewExport({
  source,
  item,
}: {
  source: PublicationSource;
  item: string | null;
}): Promise<ExportPreview> {
  return previewItem(composePublication(source), item, assets);
}

export function copyTable({
  source,
  item,
}: {
  source: PublicationSource;
  item: string;
}): { html: string; text: string } | null {
  return clipboardTable(composePublication(source), item);
}

/** A row per subject and cluster: the mean of each image as it is, and after adjustment and standardisation. */
export async function subjectValues({
  source,
  design,
}: {
  source: PublicationSource;
  design: StudyDesign;
}): Promise<string> {
  const publication = composePublication(source);
  const clusters = shownClusters(publication);
  const voxels = clusters.map(({ members }) => gather(source.findings.mask.voxels, members));
  const raw: number[][] = [];
  const inspection = await inspectImages(design);
  for (const [file, uses] of imagesByFile(design)) {
    await readStudyFile(inspection, file, uses, (image, volume) => {
      const { values } = toCanonical(volume);
      raw[image] = voxels.map((inside) => mean(gather(values, inside)));
    });
  }
  const rows = design.subjects.flatMap(({ id }, subject) =>
    clusters.map((cluster, index) => {
      const values = [
        raw[2 * subject][index],
        raw[2 * subject + 1][index],
        ...(publication.scatters?.[index][subject].values ?? []),
      ];
      return [id, cluster.id, cluster.sign, cluster.region, ...values.map((value) => Number(value.toPrecision(7)))];
    }),
  );
  return toCsv(['id', 'cluster', 'sign', 'region', 'mean1', 'mean2', 'standardised1', 'standardised2'], rows);
}
