import { encode } from 'fast-png';
import type { RunRecord } from '../../contract/run';
import { counted, describeP, describePoint, fixed, listed } from '../../contract/wording';
import { unmask, type Volume } from '../imaging/volume';
import type { Cluster, Findings } from '../inference/clusters';
import { largestMagnitude } from '../numeric/arrays';
import { cssGradient, RAMPS } from './colours';
import { markup, Markup, type Content } from './markup';
import { chooseSlices } from './slice-choice';
import { backdropLayer, renderSlice, sideMarks, signedLayer, viewAxis, type Picture } from './slices';
import { headline, headlineClusters, MODEL_CREDITS, READING_NOTES } from './statements';

export interface ReportInput {
  record: Omit<RunRecord, 'finished' | 'seconds'>;
  findings: Findings;
  clusters: Cluster[];
  template: Volume;
}

const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin-bottom: 0; } h2 { font-size: 1.15rem; margin-top: 2rem; }
.lead { font-size: 1.15rem; } .small, figcaption { color: #4c5666; font-size: 0.87rem; }
.warning { background: #fff4dc; border-left: 4px solid #c77700; padding: 0.5rem 0.8rem; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; border-block: 2px solid; }
th, td { padding: 0.25rem 0.5rem; text-align: right; } th { border-bottom: 1px solid; } .text { text-align: left; }
figure { margin: 1rem 0; } .panel { background: #000; color: #fff; padding: 0.6rem; print-color-adjust: exact; }
.slices { display: flex; flex-wrap: wrap; justify-content: center; } .slices > div { width: 25%; }
.slices > div:only-child { width: 50%; } img { width: 100%; image-rendering: pixelated; display: block; }
.marks { display: flex; justify-content: space-between; padding: 0.3rem 14%; font-size: 0.85rem; }
.scale { display: flex; justify-content: center; align-items: center; gap: 0.5rem; margin-top: 0.6rem; font-size: 0.85rem; }
.scale i { width: 9rem; height: 0.7rem; }
`);

function dataUrl({ width, height, pixels }: Picture): string {
  const png = encode({ width, height, data: pixels });
  return `data:image/png;base64,${btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(''))}`;
}

function sliceFigure({ record, findings: { mask, maps }, clusters, template }: ReportInput): Markup {
  const shown = headlineClusters(clusters);
  const values = new Float32Array(mask.voxels.length);
  for (const { members } of shown) for (const voxel of members) values[voxel] = maps.correlation_mean[voxel];
  const strongest = Math.ceil(10 * largestMagnitude(values)) / 10;
  const layers = [
    backdropLayer(mask, record.atlas === null ? null : template),
    signedLayer(unmask(mask, values), strongest),
  ];
  const axis = viewAxis(mask.grid);
  const [left, right] = sideMarks(mask.grid, axis);
  const slices = chooseSlices(mask, shown, axis, 8).map((position) => {
    const label = `${'xyz'[axis]} = ${fixed(position, 0)}`;
    return markup`<div><div class="marks"><b>${left}</b>${label}<b>${right}</b></div><img alt="Slice at ${label} mm" src="${dataUrl(renderSlice(layers, { axis, position }))}"></div>`;
  });
  const scale = markup`<div class="scale">${fixed(-strongest, 1)}<i style="background: ${cssGradient([...RAMPS.negative].reverse())}"></i>0<i style="background: ${cssGradient(RAMPS.positive)}"></i>${fixed(strongest, 1)} (model r)</div>`;
  const what =
    shown.length === 0
      ? 'No cluster to show'
      : `Model correlation in the ${record.settings.permutations > 0 ? 'confirmed' : 'selected'} clusters`;
  return markup`<figure><div class="panel"><div class="slices">${slices}</div>${shown.length > 0 && scale}</div>
<figcaption>${what}, over ${record.atlas === null ? 'the analysed voxels' : 'the Colin27 template'}. Coordinates are in mm.</figcaption></figure>`;
}

function clusterTable(title: string, clusters: Cluster[], labelled: boolean): Content {
  if (clusters.length === 0) return null;
  const columns = ['Voxels', 'Centre (mm)', 'Peak (mm)', 'Model r', 'SD', 'Sample r', 'PIP', 'Corrected p'];
  const rows = clusters.map((cluster) => {
    const cells = [
      cluster.voxels.toLocaleString('en-US'),
      describePoint(cluster.center),
      describePoint(cluster.peak),
      ...[cluster.meanCorrelation, cluster.sdCorrelation, cluster.sampleCorrelation, cluster.pip].map((value) =>
        fixed(value, 2),
      ),
      describeP(cluster.pFwe),
    ];
    const region = cluster.regions.find((part) => part.region === cluster.region);
    return markup`<tr><td>${cluster.id}</td><td class="text">${cluster.sign}</td>${
      labelled &&
      markup`<td class="text">${cluster.region} (${Math.max(1, Math.round(100 * (region?.share ?? 1)))}%)</td>`
    }${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  });
  return markup`<h2>${title}</h2><table><thead><tr><th>Cluster</th><th class="text">Sign</th>${
    labelled && markup`<th class="text">Main region (share)</th>`
  }${columns.map((column) => markup`<th>${column}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

function summary({
  record: { design, study, settings, model, resolved, atlas, software, diagnostics },
}: ReportInput): string[] {
  return [
    `${counted(study.subjectCount, 'subject')}, ${design.covariates.length > 0 ? `adjusted for ${listed(design.covariates, Infinity)}` : 'with no covariates'}.`,
    `Thresholded correlation Gaussian process with ${MODEL_CREDITS[model]}, fitted in ${counted(diagnostics.blocks.length, 'block')}.`,
    `${counted(settings.chains, 'chain')} of the ${settings.sampler} sampler, each of ${counted(settings.iterations, 'iteration')} with ${resolved.burnIn} of warm-up; seed ${settings.seed}.`,
    `Voxels are selected above an inclusion probability (PIP) of ${settings.pipThreshold}. Clusters have ${settings.connectivity}-connectivity and at least ${counted(settings.minCluster, 'voxel')}.`,
    settings.permutations > 0
      ? `Confirmed with ${counted(settings.permutations, 'permutation')}${design.group === null ? '' : ` within ${design.group}`}, a test that this software adds to the published method.`
      : '',
    atlas === null ? '' : `Labels are from the ${atlas} atlas.`,
    `${software.name} ${software.version}.`,
  ].filter(Boolean);
}

/** One self-contained page. It loads nothing and runs no script. */
export function reportHtml(input: ReportInput): string {
  const { record, clusters } = input;
  const { design, settings, diagnostics, checks } = record;
  const title = `Correlation of ${design.modalityNames[0]} and ${design.modalityNames[1]}`;
  const shown = headlineClusters(clusters);
  const list = (items: string[]): Markup => markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  const notes = checks.filter(({ severity }) => severity === 'note').map(({ cause }) => cause);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1>
<p class="lead">${headline(clusters, settings.permutations)}</p>
${record.warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
${sliceFigure(input)}
${clusterTable(settings.permutations > 0 ? 'Confirmed clusters' : 'Selected clusters', shown, record.atlas !== null)}
${shown.length > 0 && READING_NOTES.map((note) => markup`<p class="small">${note}</p>`)}
${clusterTable(
  'Selected but not confirmed',
  clusters.filter((cluster) => !shown.includes(cluster)),
  record.atlas !== null,
)}
<h2>Summary</h2>${list(summary(input))}
<h2>Checks</h2>${list(diagnostics.verdict === 'poor' ? notes : [...notes, diagnostics.summary])}
</body></html>
`.text;
}
