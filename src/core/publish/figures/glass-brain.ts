import type { VolumeMask, Volume } from '../../../contract/study/space';
import { shownClusters } from '../../findings/findings';
import { AXES, stridesOf, triple, worldOf } from '../../space/volume/grid';
import { renderSlice } from '../pictures/slices';
import type { VolumePublication } from '../publication';
import { subjectOf } from './captions';
import { drawNumbers, numberedClusters, thinned } from './cluster-numbers';
import { backgroundOf, frameOf, inView, layOutRow, markPanel, scaleToFit } from './panels';
import { clusterMap, colourBars, painter, type ScaledMap } from './scales';
import { PAPER, type Figure, type Scene } from './scene';

/** From the back to the front, with thicknesses in font sizes. */
const PENS = [
  { part: 'detail', onWhite: '#a8a8a8', onBlack: '#606060', thickness: 0.04 },
  { part: 'landmarks', onWhite: '#505050', onBlack: '#b4b4b4', thickness: 0.06 },
  { part: 'outline', onWhite: '#1a1a1a', onBlack: '#e6e6e6', thickness: 0.12 },
] as const;

/** The value of greatest magnitude along each line of sight, as a volume one voxel thick. */
function project({ grid, voxels }: VolumeMask, map: Float32Array, axis: number): Volume {
  const shape = triple((side) => (side === axis ? 1 : grid.shape[side]));
  const strides = stridesOf(shape);
  strides[axis] = 0;
  const [width, depth] = grid.shape;
  const result = new Float32Array(shape[0] * shape[1] * shape[2]);
  for (let place = 0; place < map.length; place++) {
    const line = Math.floor(voxels[place] / width);
    const target =
      (voxels[place] % width) * strides[0] + (line % depth) * strides[1] + Math.floor(line / depth) * strides[2];
    if (Math.abs(map[place]) > Math.abs(result[target])) result[target] = map[place];
  }
  return { grid: { ...grid, shape }, values: result };
}

export function hasGlassBrain({ glassBrain: views, findings: { mask } }: VolumePublication): boolean {
  const square = mask.grid.affine.every((row, axis) =>
    row.slice(0, 3).every((step, other) => other === axis || Math.abs(step) < 1e-3),
  );
  return views !== null && square && !mask.grid.shape.includes(1);
}

/** Adds the three views, no taller than `tallest` of the figure's width. */
export function drawGlassBrain(scene: Scene, publication: VolumePublication, map: ScaledMap, tallest?: number): void {
  const { mask } = publication.findings;
  const frame = frameOf(publication);
  const clusters = numberedClusters(publication.findings).map(({ id, members }) => ({
    id,
    worlds: thinned(members).map((member) => worldOf(mask.grid, mask.voxels[member])),
  }));
  layOutRow(scene, frame, [...AXES], scaleToFit(scene, frame, [...AXES], tallest)).forEach((box, axis) => {
    const volume = project(mask, map.values, axis);
    const plane = { axis, position: worldOf(volume.grid, 0)[axis] };
    scene.picture(renderSlice([{ volume, paint: painter(map.scale) }], plane, frame), box, false);
    const place = inView(frame, axis, box);
    for (const { part, onWhite, onBlack, thickness } of PENS)
      for (const line of publication.glassBrain?.[axis][part] ?? [])
        scene.line(
          line.map((point) => place([...point.slice(0, axis), 0, ...point.slice(axis)])),
          scene.background === PAPER ? onWhite : onBlack,
          thickness * scene.em,
        );
    markPanel(scene, mask.grid, axis, box, ['Sagittal', 'Coronal', 'Axial'][axis]);
    // A small view has room for a few numbers only, and the axial one parts the clusters best.
    if (axis < 2 && 1.4 * clusters.length * scene.em > box.width) return;
    const seen = clusters.map(({ id, worlds }) => ({ id, points: worlds.map(place) }));
    drawNumbers(scene, box, seen);
  });
}

export function glassBrain(publication: VolumePublication): Figure[] {
  if (!hasGlassBrain(publication)) return [];
  const { findings } = publication;
  const draw: Figure['draw'] = (scene) => {
    const map = clusterMap(publication);
    scene.background = backgroundOf(publication);
    drawGlassBrain(scene, publication, map);
    colourBars(scene, [map.scale]);
  };
  const caption = `${subjectOf(findings)}, projected through the brain: each point shows the strongest value along its line of sight. Heavy lines mark the lobes, ventricles and deep nuclei, and fine lines the gyri.`;
  return [{ name: 'glass-brain', title: 'Glass brain', caption, isEmpty: shownClusters(findings).length === 0, draw }];
}
