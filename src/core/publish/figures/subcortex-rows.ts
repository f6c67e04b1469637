import type { Cluster } from '../../findings/clusters';
import { shownClusters } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import type { Subcortex } from '../../space/surface/subcortex';
import type { Colour } from '../pictures/colours';
import { chooseSlices } from '../pictures/slice-choice';
import { renderSlice } from '../pictures/slices';
import { clustersWithin, colourLayer, structureLayer } from '../pictures/subcortex-picture';
import type { Publication } from '../publication';
import { numberInViews, seenInSlices } from './cluster-numbers';
import { frameOf, layOutRow, markPanel, positionLabel, scaleToFit } from './panels';
import type { Scene } from './scene';
import { chunks } from './sheets';

const AXIAL = 2;

/** Adds axial slices through the subcortex: the user's, or a row or two that show its clusters. Gives those numbered. */
export function subcortexRows(
  scene: Scene,
  { findings, style }: Publication,
  subcortex: Subcortex,
  colourOf: (place: number) => Colour | null,
  numbered: Cluster[],
): Set<number> {
  const { mask } = subcortex;
  const clusters = clustersWithin(subcortex, shownClusters(findings));
  const columns = clamp(Math.floor(scene.width / (8.5 * scene.em)), 2, 6);
  const chosen = (): number[] => chooseSlices(mask, clusters, AXIAL, clusters.length > columns ? 2 * columns : columns);
  const positions = style.slices[AXIAL].length > 0 ? style.slices[AXIAL] : chosen();
  const frame = frameOf({ template: null, findings: { mask } });
  const pointsPerMm = scaleToFit(scene, frame, Array<number>(columns).fill(AXIAL));
  const layers = [structureLayer(subcortex), colourLayer(subcortex, colourOf)];
  const slices = chunks(positions, columns).flatMap((row) =>
    layOutRow(scene, frame, Array<number>(row.length).fill(AXIAL), pointsPerMm).map((box, at) => {
      const plane = { axis: AXIAL, position: row[at] };
      scene.picture(renderSlice(layers, plane, frame), box, false);
      markPanel(scene, mask.grid, AXIAL, box, positionLabel(plane, mask.grid));
      return { plane, box };
    }),
  );
  return numberInViews(scene, seenInSlices(mask, clustersWithin(subcortex, numbered), frame, slices));
}
