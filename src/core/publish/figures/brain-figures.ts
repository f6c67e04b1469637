import { InputError } from '../../../contract/problem';
import { counted, fixed } from '../../../contract/wording';
import { correlationWithin, type Cluster, type Sign } from '../../findings/clusters';
import { shownClusters, shownKind, type Findings } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import { AXES } from '../../space/grid';
import { dataRange, DIVERGING, RAMPS } from '../colours';
import { conventions, type Publication } from '../publication';
import { chooseSlices } from '../slice-choice';
import { viewAxis, worldBounds, type Plane } from '../slices';
import { drawSlice, extentOf, frameOf, layOutRow, overlayLayer, scaleToFit } from './panels';
import { colourBars, correlationScale, type Scale } from './scales';
import { INK, PAPER, type Figure, type Point, type Scene } from './scene';

const PLANE_NAMES = ['Sagittal', 'Coronal', 'Axial'];
const CLUSTERS_PER_SHEET = 3;

export function subjectOf(findings: Findings): string {
  const [first, second] = findings.record.design.modalityNames;
  const none = shownClusters(findings).length === 0 ? ', of which there are none' : '';
  return `Model correlation of ${first} and ${second} in the ${shownKind(findings)} clusters${none}`;
}

/** The model correlation in these clusters, with its colours. */
function clusterOverlay({ maps }: Findings, clusters: Cluster[]): [Float32Array, Scale] {
  const values = correlationWithin(maps, clusters);
  return [values, correlationScale(values)];
}

function backdropOf({ template }: Publication): string {
  return template ? 'over the Colin27 template' : 'over the analysed voxels';
}

function columnsFor(scene: Scene, most: number): number {
  return clamp(Math.floor(scene.width / (10.5 * scene.em)), 2, most);
}

function planesOf(
  { style, findings: { mask } }: Publication,
  clusters: Cluster[],
  axis: number,
  count: number,
): Plane[] {
  const { lower, upper } = worldBounds(mask.grid);
  const outside = style.slices[axis].find((position) => position < lower[axis] || position > upper[axis]);
  if (outside !== undefined) {
    const remedy = `Choose from ${fixed(lower[axis], 0)} to ${fixed(upper[axis], 0)} mm.`;
    throw new InputError({ cause: `The slice at ${'xyz'[axis]} = ${outside} lies outside the images.`, remedy });
  }
  const positions = style.slices[axis].length > 0 ? style.slices[axis] : chooseSlices(mask, clusters, axis, count);
  return positions.map((position) => ({ axis, position }));
}

/** Rows of slices. Each row is drawn once for every overlay, one above the other. */
function drawMosaic(
  scene: Scene,
  publication: Publication,
  planes: Plane[],
  columns: number,
  overlays: [Float32Array, Scale][],
): void {
  const frame = frameOf(publication);
  const layers = overlays.map(([values, scale]) => overlayLayer(publication.findings.mask, values, scale));
  const pointsPerMm = scaleToFit(scene, frame, Array<number>(columns).fill(planes[0].axis));
  scene.background = INK;
  for (let start = 0; start < planes.length; start += columns) {
    const row = planes.slice(start, start + columns);
    for (const layer of layers) {
      layOutRow(
        scene,
        frame,
        row.map(({ axis }) => axis),
        pointsPerMm,
      ).forEach((box, index) => drawSlice(scene, publication, layer, row[index], box));
    }
  }
  colourBars(
    scene,
    overlays.map(([, scale]) => scale),
  );
}

function mosaic(publication: Publication, axis: number): Figure {
  const clusters = shownClusters(publication.findings);
  return {
    name: `slices-${PLANE_NAMES[axis].toLowerCase()}`,
    title: `${PLANE_NAMES[axis]} slices`,
    caption: `${subjectOf(publication.findings)}, on ${PLANE_NAMES[axis].toLowerCase()} slices ${backdropOf(publication)}. ${conventions(publication.findings)}`,
    draw(scene) {
      const columns = columnsFor(scene, 5);
      const overlay = clusterOverlay(publication.findings, clusters);
      drawMosaic(scene, publication, planesOf(publication, clusters, axis, 2 * columns), columns, [overlay]);
    },
  };
}

function probabilityScale(unit: string): Scale {
  return { unit, hidden: 0.1, lowest: 0.1, highest: 1, positive: RAMPS.neutral };
}

/** The paper's layout. */
function signFigure(publication: Publication, sign: Sign): Figure[] {
  const clusters = shownClusters(publication.findings).filter((cluster) => cluster.sign === sign);
  if (clusters.length === 0) return [];
  const caption = `Above, the model correlation in the ${shownKind(publication.findings)} ${sign} clusters; below, the posterior probability of ${sign} correlation at every voxel where it exceeds 0.1. Sagittal slices ${backdropOf(publication)}. ${conventions(publication.findings)}`;
  const draw = (scene: Scene): void => {
    const columns = columnsFor(scene, 5);
    drawMosaic(scene, publication, planesOf(publication, clusters, 0, columns), columns, [
      clusterOverlay(publication.findings, clusters),
      [publication.findings.maps[`pip_${sign}`], probabilityScale('Inclusion probability')],
    ]);
  };
  return [{ name: `${sign}-with-probability`, title: `Correlation and probability, ${sign}`, caption, draw }];
}

export function clusterTitle({ id, name }: Cluster): string {
  return name ? `${id}. ${name}` : `Cluster ${id}`;
}

/** Splits clusters into figures of a page's size, named for the clusters that each holds. */
export function sheetsOf<Shown extends Cluster>(clusters: Shown[], size: number): { sheet: Shown[]; range: string }[] {
  return clusters.flatMap((first, start) => {
    const sheet = clusters.slice(start, start + size);
    return start % size === 0
      ? [{ sheet, range: sheet.length > 1 ? `${first.id}-${sheet[sheet.length - 1].id}` : `${first.id}` }]
      : [];
  });
}

function clusterSheets(publication: Publication): Figure[] {
  const clusters = shownClusters(publication.findings);
  return sheetsOf(clusters, CLUSTERS_PER_SHEET).map(({ sheet, range }) => ({
    name: `clusters-${range}`,
    title: `Three planes, clusters ${range}`,
    caption: `${subjectOf(publication.findings)}, on three planes through each cluster's peak, which the ticks point to, ${backdropOf(publication)}. ${conventions(publication.findings)}`,
    draw(scene) {
      const frame = frameOf(publication);
      const [values, scale] = clusterOverlay(publication.findings, clusters);
      const layer = overlayLayer(publication.findings.mask, values, scale);
      scene.background = INK;
      for (const cluster of sheet) {
        const title = `${clusterTitle(cluster)}; ${cluster.sign}, ${counted(cluster.voxels, 'voxel')}`;
        scene.text(
          scene.fitted(title, scene.width - 2 * scene.em),
          [scene.em, (scene.height += 1.5 * scene.em)],
          'start',
        );
        layOutRow(scene, frame, [...AXES], 0.8 * scaleToFit(scene, frame, [...AXES])).forEach((box, axis) => {
          drawSlice(scene, publication, layer, { axis, position: cluster.peak[axis] }, box);
          const [across, up] = AXES.filter((other) => other !== axis);
          const pointsPerMm = box.width / extentOf(frame, axis)[0];
          const x = box.x + (cluster.peak[across] - frame.lower[across]) * pointsPerMm;
          const y = box.y + (frame.upper[up] - cluster.peak[up]) * pointsPerMm;
          for (const [dx, dy] of [
            [1, 0],
            [-1, 0],
            [0, 1],
            [0, -1],
          ]) {
            const tick = [0.03, 0.08].map((reach): Point => [x + dx * reach * box.height, y + dy * reach * box.height]);
            scene.line(tick, INK, 1.3);
            scene.line(tick, PAPER, 0.6);
          }
        });
      }
      colourBars(scene, [scale]);
    },
  }));
}

function plainMaps(publication: Publication): Figure {
  const { mask, maps } = publication.findings;
  return {
    name: 'maps',
    title: 'Maps',
    caption: `${subjectOf(publication.findings)}; the sample correlation; and the probabilities of positive and of negative correlation where they exceed 0.1. ${conventions(publication.findings)}`,
    draw(scene) {
      const [frame, axis] = [frameOf(publication), viewAxis(mask.grid)];
      const [plane] = planesOf(publication, [], axis, 1);
      const sample = { unit: 'Sample correlation (r)', ...dataRange(maps.sample_correlation), lowest: 0, ...DIVERGING };
      const panels: [Float32Array, Scale][] = [
        clusterOverlay(publication.findings, shownClusters(publication.findings)),
        [maps.sample_correlation, sample],
        [maps.pip_positive, probabilityScale('Probability, positive')],
        [maps.pip_negative, probabilityScale('Probability, negative')],
      ];
      const columns = columnsFor(scene, 4) === 4 ? 4 : 2;
      const axes = Array<number>(columns).fill(axis);
      scene.background = INK;
      for (let start = 0; start < panels.length; start += columns) {
        const row = panels.slice(start, start + columns);
        layOutRow(scene, frame, axes, scaleToFit(scene, frame, axes)).forEach((box, index) =>
          drawSlice(scene, publication, overlayLayer(mask, ...row[index]), plane, box),
        );
        colourBars(
          scene,
          row.map(([, scale]) => scale),
        );
      }
    },
  };
}

export function sliceFigures(publication: Publication): Figure[] {
  if (publication.findings.mask.grid.shape.includes(1)) return [plainMaps(publication)];
  return [
    ...[2, 1, 0].map((axis) => mosaic(publication, axis)),
    ...signFigure(publication, 'positive'),
    ...signFigure(publication, 'negative'),
    ...clusterSheets(publication),
  ];
}
