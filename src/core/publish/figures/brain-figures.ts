// The supplement's figures of slices.
import { capitalised, counted, sentences } from '../../../contract/common/wording';
import { questionOf, wordsOf } from '../../analysis/resolve';
import { correlationWithin, type Sign } from '../../findings/clusters';
import { shownClusters, shownKind } from '../../findings/findings';
import { AXES } from '../../space/volume/grid';
import { groupPanels } from '../pictures/group-panels';
import { viewAxis } from '../pictures/slices';
import type { VolumePublication } from '../publication';
import { backdropOf, clusterTitle, subjectOf, theClusters } from './captions';
import { numberedClusters } from './cluster-numbers';
import { columnsFor, drawMosaic, planesOf } from './mosaic';
import { backgroundOf, drawSlice, frameOf, inView, layOutRow, overlayLayer, scaleToFit } from './panels';
import { clusterMap, colourBars, probabilityMap, wholeMap, wholeScale } from './scales';
import { INK, PAPER, type Figure, type Point, type Scene } from './scene';
import { chunks, sheetsOf } from './sheets';

export const PLANE_NAMES = ['sagittal', 'coronal', 'axial'];
const CLUSTERS_PER_SHEET = 3;

function mosaic(publication: VolumePublication, axis: number): Figure {
  const clusters = shownClusters(publication.findings);
  return {
    name: `slices-${PLANE_NAMES[axis]}`,
    title: `${capitalised(PLANE_NAMES[axis])} slices`,
    caption: `${subjectOf(publication.findings)}, on ${PLANE_NAMES[axis]} slices ${backdropOf(publication)}.`,
    isEmpty: clusters.length === 0,
    draw(scene) {
      const [columns, map] = [columnsFor(scene, 5), clusterMap(publication)];
      scene.background = backgroundOf(publication);
      drawMosaic(scene, publication, planesOf(publication, clusters, axis, 2 * columns), columns, [map]);
      colourBars(scene, [map.scale]);
    },
  };
}

/** The layout of the method's own paper. */
function signFigure(publication: VolumePublication, sign: Sign): Figure[] {
  const { findings } = publication;
  const clusters = shownClusters(findings).filter((cluster) => cluster.sign === sign);
  if (clusters.length === 0) return [];
  const { effect, sample, direction, shortDirection, ofSign } = wordsOf(findings.record);
  const caption = `Above, the ${sample} in ${theClusters(findings, ofSign[sign])}; below, the posterior probability that the correlation is ${direction[sign]}, at every voxel where it exceeds 0.1. Sagittal slices ${backdropOf(publication)}.`;
  const draw = (scene: Scene): void => {
    const columns = columnsFor(scene, 5);
    const scale = { ...clusterMap(publication).scale, [sign === 'positive' ? 'negative' : 'positive']: undefined };
    const maps = [
      { values: correlationWithin(findings.maps, clusters), scale },
      probabilityMap(publication, sign, 'Inclusion probability'),
    ];
    const numbered = numberedClusters(findings).filter((cluster) => cluster.sign === sign);
    scene.background = backgroundOf(publication);
    drawMosaic(scene, publication, planesOf(publication, clusters, 0, columns), columns, maps, numbered);
    colourBars(scene, [scale, maps[1].scale]);
  };
  const title = `${capitalised(effect)} and probability, ${shortDirection[sign]}`;
  return [{ name: `${sign}-with-probability`, title, caption, draw }];
}

function drawTicks(scene: Scene, [x, y]: Point, size: number): void {
  for (const [dx, dy] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]) {
    const tick = [0.03, 0.08].map((reach): Point => [x + dx * reach * size, y + dy * reach * size]);
    scene.line(tick, INK, 1.3);
    scene.line(tick, PAPER, 0.6);
  }
}

function clusterSheets(publication: VolumePublication): Figure[] {
  const { findings } = publication;
  return sheetsOf(shownClusters(findings), CLUSTERS_PER_SHEET).map(({ sheet, range }) => ({
    name: `clusters-${range}`,
    title: `Three planes, clusters ${range}`,
    caption: `${subjectOf(findings)}, on three planes through each cluster's peak, which the ticks point to, ${backdropOf(publication)}.`,
    draw(scene) {
      const [frame, map] = [frameOf(publication), clusterMap(publication)];
      const layer = overlayLayer(findings.mask, map);
      scene.background = backgroundOf(publication);
      for (const cluster of sheet) {
        const title = `${clusterTitle(cluster)}; ${wordsOf(findings.record).direction[cluster.sign]}, ${counted(cluster.voxels, 'voxel')}`;
        scene.titles([title], [scene.width / 2], scene.width - 2 * scene.em);
        layOutRow(scene, frame, [...AXES], 0.8 * scaleToFit(scene, frame, [...AXES])).forEach((box, axis) => {
          drawSlice(scene, publication, layer, { axis, position: cluster.peak[axis] }, box);
          drawTicks(scene, inView(frame, axis, box)(cluster.peak), box.height);
        });
      }
      colourBars(scene, [map.scale]);
    },
  }));
}

function plainMaps(publication: VolumePublication): Figure {
  const { mask, record } = publication.findings;
  const { shortDirection } = wordsOf(record);
  return {
    name: 'maps',
    title: 'Maps',
    caption: `${subjectOf(publication.findings)}; the same everywhere, without a threshold; and the probabilities that the correlation is ${shortDirection.positive} and ${shortDirection.negative}, where they exceed 0.1.`,
    draw(scene) {
      const [frame, axis] = [frameOf(publication), viewAxis(mask.grid)];
      const [plane] = planesOf(publication, [], axis, 1);
      const maps = [
        clusterMap(publication),
        wholeMap(publication),
        probabilityMap(publication, 'positive', `Probability, ${shortDirection.positive}`),
        probabilityMap(publication, 'negative', `Probability, ${shortDirection.negative}`),
      ];
      const columns = scene.width >= 60 * scene.em ? 4 : 2;
      const axes = Array<number>(columns).fill(axis);
      scene.background = backgroundOf(publication);
      for (const row of chunks(maps, columns)) {
        layOutRow(scene, frame, axes, scaleToFit(scene, frame, axes)).forEach((box, at) =>
          drawSlice(scene, publication, overlayLayer(mask, row[at]), plane, box),
        );
        colourBars(
          scene,
          row.map(({ scale }) => scale),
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
  const within = { label: `${shownKind(findings)} clusters`, values: correlationWithin(maps, clusters) };
  const panels = [...shown.panels, within];
  const caption = sentences(
    `The sample correlation of ${record.design.modalityNames.join(' and ')} ${words.comparedWhere} and the ${words.sample}, without a threshold, and the latter within ${theClusters(findings)}, on one colour scale ${backdropOf(publication)}.`,
    `Only the clusters are evidence of a ${words.effect}.`,
  );
  const draw = (scene: Scene): void => {
    const [frame, axis] = [frameOf(publication), viewAxis(mask.grid)];
    const scale = wholeScale(publication, `Sample r, or ${words.sample}`, shown.range);
    const columns = panels.length < 4 || columnsFor(scene, 4) === 4 ? panels.length : 2;
    const axes = Array<number>(columns).fill(axis);
    const isOneRow = columns === panels.length;
    const planes = planesOf(publication, clusters, axis, isOneRow && !mask.grid.shape.includes(1) ? 3 : 1);
    const layers = panels.map(({ label, values }) => ({ label, layer: overlayLayer(mask, { values, scale }) }));
    const pointsPerMm = scaleToFit(scene, frame, axes, 0.3);
    scene.background = backgroundOf(publication);
    planes.forEach((plane, index) => {
      for (const row of chunks(layers, columns)) {
        const titles = row.map(({ label }) => (index === 0 || !isOneRow ? label : ''));
        layOutRow(scene, frame, axes, pointsPerMm, titles).forEach((box, at) =>
          drawSlice(scene, publication, row[at].layer, plane, box),
        );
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
