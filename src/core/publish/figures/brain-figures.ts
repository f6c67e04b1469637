import { InputError } from '../../../contract/common/problem';
import { capitalised, counted, decimalsFor, fixed } from '../../../contract/common/wording';
import { questionOf, wordsOf } from '../../analysis/resolve';
import { correlationWithin, type Cluster, type Sign } from '../../findings/clusters';
import { shownClusters, shownKind, type Findings } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import { AXES, spacingOf } from '../../space/volume/grid';
import { dataRange, DIVERGING, RAMPS } from '../pictures/colours';
import { groupPanels } from '../pictures/group-panels';
import { chooseSlices } from '../pictures/slice-choice';
import { viewAxis, worldBounds, type Plane } from '../pictures/slices';
import { conventions, type VolumePublication } from '../publication';
import { drawSlice, extentOf, frameOf, layOutRow, overlayLayer, scaleToFit } from './panels';
import { colourBars, correlationScale, type Scale } from './scales';
import { INK, PAPER, type Figure, type Point, type Scene } from './scene';

const PLANE_NAMES = ['Sagittal', 'Coronal', 'Axial'];
const CLUSTERS_PER_SHEET = 3;

export function subjectOf(findings: Findings): string {
  const [first, second] = findings.record.design.modalityNames;
  const none = shownClusters(findings).length === 0 ? ', of which there are none' : '';
  return `${capitalised(wordsOf(findings.record).sample)}, the correlation of ${first} and ${second} across subjects, in the ${shownKind(findings)} clusters${none}`;
}

/** The sample correlation in these clusters, with its colours. */
function clusterOverlay({ maps, record }: Findings, clusters: Cluster[]): [Float32Array, Scale] {
  const values = correlationWithin(maps, clusters);
  return [values, correlationScale(values, record)];
}

function backdropOf({ template, findings: { record } }: VolumePublication): string {
  const modality = record.resolved.meanImageOf;
  if (modality !== undefined) return `over the subjects' mean image of ${record.design.modalityNames[modality]}`;
  return template ? 'over the Colin27 template' : 'over the analysed voxels';
}

function columnsFor(scene: Scene, most: number): number {
  return clamp(Math.floor(scene.width / (10.5 * scene.em)), 2, most);
}

function planesOf(
  { style, findings: { mask } }: VolumePublication,
  clusters: Cluster[],
  axis: number,
  count: number,
): Plane[] {
  const { lower, upper } = worldBounds(mask.grid);
  const outside = style.slices[axis].find((position) => position < lower[axis] || position > upper[axis]);
  if (outside !== undefined) {
    const [from, to] = [lower, upper].map((bound) => fixed(bound[axis], decimalsFor(spacingOf(mask.grid))));
    const remedy = `Choose from ${from} to ${to} mm.`;
    throw new InputError({ cause: `The slice at ${'xyz'[axis]} = ${outside} lies outside the images.`, remedy });
  }
  const positions = style.slices[axis].length > 0 ? style.slices[axis] : chooseSlices(mask, clusters, axis, count);
  return positions.map((position) => ({ axis, position }));
}

/** Rows of slices. Each row is drawn once for every overlay, one above the other. */
function drawMosaic(
  scene: Scene,
  publication: VolumePublication,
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

function mosaic(publication: VolumePublication, axis: number): Figure {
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
function signFigure(publication: VolumePublication, sign: Sign): Figure[] {
  const clusters = shownClusters(publication.findings).filter((cluster) => cluster.sign === sign);
  if (clusters.length === 0) return [];
  const { effect, sample, direction, shortDirection, ofSign } = wordsOf(publication.findings.record);
  const caption = `Above, the ${sample} in the ${shownKind(publication.findings)} clusters ${ofSign[sign]}; below, the posterior probability that the correlation is ${direction[sign]}, at every voxel where it exceeds 0.1. Sagittal slices ${backdropOf(publication)}. ${conventions(publication.findings)}`;
  const draw = (scene: Scene): void => {
    const columns = columnsFor(scene, 5);
    drawMosaic(scene, publication, planesOf(publication, clusters, 0, columns), columns, [
      clusterOverlay(publication.findings, clusters),
      [publication.findings.maps[`pip_${sign}`], probabilityScale('Inclusion probability')],
    ]);
  };
  return [
    {
      name: `${sign}-with-probability`,
      title: `${capitalised(effect)} and probability, ${shortDirection[sign]}`,
      caption,
      draw,
    },
  ];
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

function clusterSheets(publication: VolumePublication): Figure[] {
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
        const title = `${clusterTitle(cluster)}; ${wordsOf(publication.findings.record).direction[cluster.sign]}, ${counted(cluster.voxels, 'voxel')}`;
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

function plainMaps(publication: VolumePublication): Figure {
  const { mask, maps, record } = publication.findings;
  const { sampleUnit, shortDirection } = wordsOf(record);
  return {
    name: 'maps',
    title: 'Maps',
    caption: `${subjectOf(publication.findings)}; the same everywhere; and the probabilities that the correlation is ${shortDirection.positive} and ${shortDirection.negative}, where they exceed 0.1. ${conventions(publication.findings)}`,
    draw(scene) {
      const [frame, axis] = [frameOf(publication), viewAxis(mask.grid)];
      const [plane] = planesOf(publication, [], axis, 1);
      const sample = {
        unit: sampleUnit,
        ...dataRange(maps.sample_correlation),
        lowest: 0,
        ...DIVERGING,
      };
      const panels: [Float32Array, Scale][] = [
        clusterOverlay(publication.findings, shownClusters(publication.findings)),
        [maps.sample_correlation, sample],
        [maps.pip_positive, probabilityScale(`Probability, ${shortDirection.positive}`)],
        [maps.pip_negative, probabilityScale(`Probability, ${shortDirection.negative}`)],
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

/** A column for each group, one for their difference, and one for that within the clusters, all on one scale. */
function groupFigure(publication: VolumePublication): Figure[] {
  const { findings } = publication;
  const { mask, maps, record } = findings;
  const { words } = questionOf(record.design);
  const shown = groupPanels(maps, questionOf(record.design));
  if (!shown) return [];
  const clusters = shownClusters(findings);
  const within = correlationWithin(maps, clusters);
  const rows = [...shown.panels, { label: `${capitalised(shownKind(findings))} clusters`, values: within }];
  const caption = `The sample correlation of ${record.design.modalityNames.join(' and ')} ${words.comparedWhere}, the ${words.sample}, and the same within the ${shownKind(findings)} clusters, on one colour scale ${backdropOf(publication)}. Only the clusters are evidence of a ${words.effect}. ${conventions(findings)}`;
  const draw = (scene: Scene): void => {
    const [frame, axis] = [frameOf(publication), viewAxis(mask.grid)];
    const scale = { unit: `Sample r, or ${words.sample}`, ...shown.range, ...DIVERGING };
    const columns = rows.length < 4 || columnsFor(scene, 4) === 4 ? rows.length : 2;
    const axes = Array<number>(columns).fill(axis);
    const planes = planesOf(
      publication,
      clusters,
      axis,
      mask.grid.shape.includes(1) ? 1 : columns === rows.length ? 3 : 1,
    );
    const layers = rows.map(({ values }) => overlayLayer(mask, values, scale));
    scene.background = INK;
    planes.forEach((plane, index) => {
      for (let start = 0; start < rows.length; start += columns) {
        const isTitled = index === 0 || columns < rows.length;
        const titleLine = isTitled ? (scene.height += 1.5 * scene.em) : 0;
        layOutRow(scene, frame, axes, scaleToFit(scene, frame, axes)).forEach((box, at) => {
          if (isTitled) scene.text(scene.fitted(rows[start + at].label, box.width), [box.x + box.width / 2, titleLine]);
          drawSlice(scene, publication, layers[start + at], plane, box);
        });
      }
    });
    colourBars(scene, [scale]);
  };
  return [{ name: 'groups', title: `The correlation ${words.comparedWhere}`, caption, draw }];
}

export function sliceFigures(publication: VolumePublication): Figure[] {
  if (publication.findings.mask.grid.shape.includes(1)) return [plainMaps(publication), ...groupFigure(publication)];
  return [
    ...groupFigure(publication),
    ...[2, 1, 0].map((axis) => mosaic(publication, axis)),
    ...signFigure(publication, 'positive'),
    ...signFigure(publication, 'negative'),
    ...clusterSheets(publication),
  ];
}
