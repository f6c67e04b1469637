import { shownClusters } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import type { Subcortex } from '../../space/surface/subcortex';
import type { Colour } from '../pictures/colours';
import { chooseSlices } from '../pictures/slice-choice';
import { renderSlice } from '../pictures/slices';
import { clustersWithin, colourLayer, structureLayer } from '../pictures/subcortex-picture';
import type { Publication } from '../publication';
import { frameOf, layOutRow, markPanel, positionLabel, scaleToFit } from './panels';
import type { Scene } from './scene';

const AXIAL = 2;

/** Adds axial slices through the subcortex: the user's, or a row or two that show its clusters. */
export function subcortexRows(
  scene: Scene,
  { findings, style }: Publication,
  subcortex: Subcortex,
  colourOf: (place: number) => Colour | null,
): void {
  const { mask } = subcortex;
  const clusters = clustersWithin(subcortex, shownClusters(findings));
  const columns = clamp(Math.floor(scene.width / (8 * scene.em)), 2, 6);
  const chosen = (): number[] => chooseSlices(mask, clusters, AXIAL, clusters.length > columns ? 2 * columns : columns);
  const positions = style.slices[AXIAL].length > 0 ? style.slices[AXIAL] : chosen();
  const frame = frameOf({ template: null, findings: { mask } });
  const pointsPerMm = scaleToFit(scene, frame, Array<number>(columns).fill(AXIAL));
  const layers = [structureLayer(subcortex), colourLayer(subcortex, colourOf)];
  for (let start = 0; start < positions.length; start += columns) {
    const planes = positions.slice(start, start + columns).map((position) => ({ axis: AXIAL, position }));
    layOutRow(scene, frame, Array<number>(planes.length).fill(AXIAL), pointsPerMm).forEach((box, at) => {
      scene.picture(renderSlice(layers, planes[at], frame), box, false);
      markPanel(scene, mask.grid, AXIAL, box, positionLabel(planes[at], mask.grid));
    });
  }
}
