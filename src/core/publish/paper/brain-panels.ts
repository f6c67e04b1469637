// The panels of Figure 1 that show the brain.
import { capitalised, listed } from '../../../contract/common/wording';
import type { PanelName } from '../../../contract/tools/export';
import { shownClusters, type Findings } from '../../findings/findings';
import { clamp, sum } from '../../numeric/arrays';
import { subcortexOf } from '../../space/surface/subcortex';
import { AXES } from '../../space/volume/grid';
import { PLANE_NAMES } from '../figures/brain-figures';
import { backdropOf } from '../figures/captions';
import { numberedClusters } from '../figures/cluster-numbers';
import { drawGlassBrain, hasGlassBrain } from '../figures/glass-brain';
import { drawMosaic, planesOf } from '../figures/mosaic';
import type { ScaledMap } from '../figures/scales';
import type { Scene } from '../figures/scene';
import { subcortexRows } from '../figures/subcortex-rows';
import { placeColours } from '../figures/surface-figures';
import { drawSurfaceViews, meshPhrase } from '../figures/surface-views';
import { viewAxis } from '../pictures/slices';
import { onSurface, onVolume, type Publication, type SurfacePublication, type VolumePublication } from '../publication';

/** In font sizes: from this width on, a figure has room for things side by side. */
export const WIDE = 52;
/** Clusters that cover more of the mask fill a glass brain's outline, and show nothing in it. */
const MOST_IN_GLASS = 0.25;

export interface PanelOffer {
  name: PanelName;
  title: string;
  /** Whether it is shown unless the user chooses. */
  isUsual: boolean;
  caption: string;
}

export interface BrainPanel extends PanelOffer {
  /** Gives the numbers of the clusters that it shows. */
  draw(scene: Scene, map: ScaledMap, isAlone: boolean): Iterable<number>;
}

function suitsGlass(findings: Findings): boolean {
  const covered = sum(shownClusters(findings).map(({ voxels }) => voxels));
  return covered <= MOST_IN_GLASS * findings.mask.voxels.length;
}

function volumePanels(publication: VolumePublication): BrainPanel[] {
  const { findings, style } = publication;
  const { grid } = findings.mask;
  const clusters = shownClusters(findings);
  const glass: BrainPanel = {
    name: 'map',
    title: 'Glass brain',
    isUsual: suitsGlass(findings),
    caption: 'Glass-brain projections, showing the strongest value along each line of sight.',
    draw(scene, map) {
      drawGlassBrain(scene, publication, map, scene.width >= WIDE * scene.em ? 0.29 : 0.4);
      return numberedClusters(findings).map(({ id }) => id);
    },
  };
  const isFlat = grid.shape.includes(1);
  const asked = AXES.filter((axis) => !isFlat && style.slices[axis].length > 0).reverse();
  const axes = asked.length > 0 ? asked : [viewAxis(grid)];
  const sides = grid.spaceCode === 0 ? 'Left and right are unknown.' : 'L, left; R, right.';
  const slices: BrainPanel = {
    name: 'slices',
    title: 'Slices',
    isUsual: true,
    caption: isFlat
      ? `The map, ${backdropOf(publication)}.`
      : `${capitalised(listed(axes.map((axis) => PLANE_NAMES[axis])))} slices ${backdropOf(publication)}, with positions in mm. ${sides}`,
    draw(scene, map, isAlone) {
      const columns = isFlat ? 1 : clamp(Math.floor(scene.width / (9.5 * scene.em)), 3, 6);
      const rows = !isFlat && (isAlone || clusters.length > 2 * columns) ? 2 : 1;
      return axes.flatMap((axis) => [
        ...drawMosaic(scene, publication, planesOf(publication, clusters, axis, rows * columns), columns, [map]),
      ]);
    },
  };
  return clusters.length > 0 && hasGlassBrain(publication) ? [glass, slices] : [slices];
}

function surfacePanels(publication: SurfacePublication): BrainPanel[] {
  const { findings } = publication;
  const [numbered, subcortex] = [numberedClusters(findings), subcortexOf(findings.mask)];
  const views: BrainPanel = {
    name: 'map',
    title: 'Surface',
    isUsual: true,
    caption: `Views of ${meshPhrase(findings.mask)}${numbered.length > 0 ? ', with the clusters outlined' : ''}.`,
    draw: (scene, map) =>
      drawSurfaceViews(scene, findings, placeColours(map), numbered, scene.width >= WIDE * scene.em ? 4 : 2),
  };
  if (!subcortex) return [views];
  const slices: BrainPanel = {
    name: 'slices',
    title: 'Subcortex',
    isUsual: true,
    caption: 'Axial slices through the subcortical structures, with positions in mm. L, left; R, right.',
    draw: (scene, map) => subcortexRows(scene, publication, subcortex, placeColours(map), numbered),
  };
  return [views, slices];
}

export function brainPanels(publication: Publication): BrainPanel[] {
  if (onSurface(publication)) return surfacePanels(publication);
  return onVolume(publication) ? volumePanels(publication) : [];
}
