import type { VolumeMask, Volume } from '../../../contract/study/space';
import { correlationWithin } from '../../findings/clusters';
import { shownClusters } from '../../findings/findings';
import { AXES, stridesOf, triple, worldOf } from '../../space/volume/grid';
import { ON_PAPER } from '../pictures/colours';
import { renderSlice } from '../pictures/slices';
import { conventions, type VolumePublication } from '../publication';
import { subjectOf } from './brain-figures';
import { extentOf, frameOf, layOutRow, markPanel, scaleToFit } from './panels';
import { colourBars, correlationScale, painter } from './scales';
import type { Figure } from './scene';

/** From the back to the front, with thicknesses in font sizes. */
const PENS = [
  { part: 'detail', stroke: '#8c8c8c', thickness: 0.04 },
  { part: 'landmarks', stroke: '#3c3c3c', thickness: 0.06 },
  { part: 'outline', stroke: '#1a1a1a', thickness: 0.12 },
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

export function glassBrain(publication: VolumePublication): Figure[] {
  const { glassBrain: views, findings } = publication;
  const { mask } = findings;
  const square = mask.grid.affine.every((row, axis) =>
    row.slice(0, 3).every((step, other) => other === axis || Math.abs(step) < 1e-3),
  );
  if (!views || !square || mask.grid.shape.includes(1)) return [];
  const draw: Figure['draw'] = (scene) => {
    const frame = frameOf(publication);
    const map = correlationWithin(findings.maps, shownClusters(findings));
    const volumes = AXES.map((axis) => project(mask, map, axis));
    const scale = correlationScale(
      Float32Array.from(volumes.flatMap(({ values }) => [...values])),
      findings.record,
      ON_PAPER,
    );
    layOutRow(scene, frame, [...AXES], scaleToFit(scene, frame, [...AXES])).forEach((box, axis) => {
      const volume = volumes[axis];
      const plane = { axis, position: worldOf(volume.grid, 0)[axis] };
      scene.picture(renderSlice([{ volume, paint: painter(scale) }], plane, frame), box, false);
      const [across, up] = AXES.filter((other) => other !== axis);
      const pointsPerMm = box.width / extentOf(frame, axis)[0];
      for (const { part, stroke, thickness } of PENS) {
        for (const line of views[axis][part]) {
          scene.line(
            line.map(([x, y]) => [
              box.x + (x - frame.lower[across]) * pointsPerMm,
              box.y + (frame.upper[up] - y) * pointsPerMm,
            ]),
            stroke,
            thickness * scene.em,
          );
        }
      }
      markPanel(scene, mask.grid, axis, box, ['Sagittal', 'Coronal', 'Axial'][axis]);
    });
    colourBars(scene, [scale]);
  };
  const caption = `${subjectOf(findings)}, projected through the brain: each point shows the strongest value along its line of sight. Dark lines mark the lobes, ventricles and deep nuclei, and light lines the gyri. ${conventions(findings)}`;
  return [{ name: 'glass-brain', title: 'Glass brain', caption, draw }];
}
