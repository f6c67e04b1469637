import { contours } from 'd3-contour';
import { AXES, positionOf, stridesOf, triple, worldOf } from '../../imaging/grid';
import type { Volume } from '../../imaging/volume';
import { correlationWithin } from '../../findings/clusters';
import { DIVERGING, type Colour } from '../colours';
import { conventions, shownClusters, type Publication } from '../publication';
import { renderSlice, TEMPLATE_WHITE } from '../slices';
import { correlationScale, subjectOf } from './brain-figures';
import { extentOf, frameOf, layOutRow, markPanel, overlayLayer, scaleToFit } from './panels';
import { colourBars } from './scales';
import type { Figure, Point } from './scene';

/** Slices, in mm, whose anatomy shows faintly behind each projection. */
const LANDMARK_SLICES = [-4, -18, 8];

/** The value of greatest magnitude along each line of sight, as a volume one voxel thick. */
function project({ grid, values }: Volume, axis: number): Volume {
  const shape = triple((side) => (side === axis ? 1 : grid.shape[side]));
  const strides = stridesOf(shape);
  strides[axis] = 0;
  const result = new Float32Array(shape[0] * shape[1] * shape[2]);
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (values[voxel] === 0) continue;
    const [i, j, k] = positionOf(grid.shape, voxel);
    const target = i * strides[0] + j * strides[1] + k * strides[2];
    if (Math.abs(values[voxel]) > Math.abs(result[target])) result[target] = values[voxel];
  }
  return { grid: { ...grid, shape }, values: result };
}

/** The template's silhouette, as rings in world mm. The template has 1 mm voxels. */
function outlineOf(template: Volume, axis: number): Point[][] {
  const { grid, values } = project(template, axis);
  const [across, up] = AXES.filter((other) => other !== axis);
  const [width, height] = [grid.shape[across], grid.shape[up]];
  const inside = Array.from(values, (_, at) => {
    let count = 0;
    for (let step = 0; step < 25; step++)
      count += Number(values[at + (step % 5) - 2 + width * (Math.floor(step / 5) - 2)] > 0);
    return count;
  });
  const origin = worldOf(grid, 0);
  const rings = contours()
    .size([width, height])
    .contour(inside, 12.5)
    .coordinates.map(([outer]) => outer);
  return rings.map((ring) => ring.map(([x, y]) => [origin[across] + x - 0.5, origin[up] + y - 0.5]));
}

function faint(value: number): Colour | null {
  const level = Math.round(185 + (95 * value) / TEMPLATE_WHITE);
  return value > 0 ? [level, level, level] : null;
}

export function glassBrain(publication: Publication): Figure[] {
  const {
    template,
    findings: { mask },
  } = publication;
  const square = mask.grid.affine.every((row, axis) =>
    row.slice(0, 3).every((step, other) => other === axis || Math.abs(step) < 1e-3),
  );
  if (!template || !square || mask.grid.shape.includes(1)) return [];
  const draw: Figure['draw'] = (scene) => {
    const frame = frameOf(publication);
    const scale = { ...correlationScale(publication), ...DIVERGING };
    const layer = overlayLayer(mask, correlationWithin(publication.findings.maps, shownClusters(publication)), scale);
    layOutRow(scene, frame, [...AXES], scaleToFit(scene, frame, [...AXES])).forEach((box, axis) => {
      const volume = project(layer.volume, axis);
      const anatomy = renderSlice(
        [{ volume: template, paint: faint }],
        { axis, position: LANDMARK_SLICES[axis] },
        frame,
      );
      const picture = renderSlice([{ ...layer, volume }], { axis, position: worldOf(volume.grid, 0)[axis] }, frame);
      scene.picture(anatomy, box, true);
      scene.picture(picture, box, false);
      const [across, up] = AXES.filter((other) => other !== axis);
      const pointsPerMm = box.width / extentOf(frame, axis)[0];
      for (const ring of outlineOf(template, axis)) {
        scene.line(
          ring.map(([x, y]) => [
            box.x + (x - frame.lower[across]) * pointsPerMm,
            box.y + (frame.upper[up] - y) * pointsPerMm,
          ]),
          '#333333',
          0.7,
        );
      }
      markPanel(scene, mask.grid, axis, box, ['Sagittal', 'Coronal', 'Axial'][axis]);
    });
    colourBars(scene, [scale]);
  };
  const caption = `${subjectOf(publication)}, projected through the brain: each point shows the strongest value along its line of sight. ${conventions(publication)}`;
  return [{ name: 'glass-brain', title: 'Glass brain', caption, draw }];
}
