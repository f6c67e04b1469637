// Rows of slices through a volume.
import { InputError } from '../../../contract/common/problem';
import { decimalsFor, fixed } from '../../../contract/common/wording';
import type { Cluster } from '../../findings/clusters';
import { clamp } from '../../numeric/arrays';
import { spacingOf } from '../../space/volume/grid';
import { chooseSlices } from '../pictures/slice-choice';
import { worldBounds, type Plane } from '../pictures/slices';
import type { VolumePublication } from '../publication';
import { numberedClusters, numberInViews, seenInSlices } from './cluster-numbers';
import { drawSlice, frameOf, layOutRow, overlayLayer, scaleToFit } from './panels';
import type { ScaledMap } from './scales';
import type { Scene } from './scene';
import { chunks } from './sheets';

export function columnsFor(scene: Scene, most: number): number {
  return clamp(Math.floor(scene.width / (10.5 * scene.em)), 2, most);
}

export function planesOf(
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

/**
 * The planes lie across one axis. Each row is drawn once for every map, and the clusters are numbered on the first.
 * Gives the numbers that show.
 */
export function drawMosaic(
  scene: Scene,
  publication: VolumePublication,
  planes: Plane[],
  columns: number,
  maps: ScaledMap[],
  numbered: Cluster[] = numberedClusters(publication.findings),
): Set<number> {
  const [frame, { mask }] = [frameOf(publication), publication.findings];
  const layers = maps.map((map) => overlayLayer(mask, map));
  const pointsPerMm = scaleToFit(scene, frame, Array<number>(columns).fill(planes[0].axis));
  const slices = chunks(planes, columns).flatMap((row) => {
    const axes = row.map(({ axis }) => axis);
    return layers.flatMap((layer, order) =>
      layOutRow(scene, frame, axes, pointsPerMm).flatMap((box, at) => {
        drawSlice(scene, publication, layer, row[at], box);
        return order === 0 ? { plane: row[at], box } : [];
      }),
    );
  });
  return numberInViews(scene, seenInSlices(mask, numbered, frame, slices));
}
