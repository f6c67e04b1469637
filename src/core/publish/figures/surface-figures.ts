import type { SurfaceMask } from '../../../contract/study/space';
import { questionOf } from '../../analysis/resolve';
import { correlationWithin } from '../../findings/clusters';
import { shownClusters } from '../../findings/findings';
import { subcortexOf } from '../../space/surface/subcortex';
import { sheetPlaces, sheetsOf } from '../../space/surface/surface';
import { DIVERGING, dataRange, type Colour } from '../pictures/colours';
import { groupPanels, type GroupPanels } from '../pictures/group-panels';
import { isCortex, paintProjection, panelExtent, project, reliefOf, standardPanels } from '../pictures/surface-picture';
import { conventions, type Publication } from '../publication';
import { subjectOf } from './brain-figures';
import { colourBars, correlationScale, painter, type Scale } from './scales';
import type { Figure, Scene } from './scene';
import { subcortexRows } from './subcortex-rows';

/** Across a panel: 300 dpi at a page's width. */
const PIXELS = 1000;

export function surfaceFigures(publication: Publication, mask: SurfaceMask): Figure[] {
  const { findings } = publication;
  const { maps } = findings;
  const panels = standardPanels(sheetsOf(mask.surface));
  const subcortex = subcortexOf(mask);
  const drawing =
    (values: Float32Array, scale: Scale) =>
    (scene: Scene): void => {
      const [paint, [across, down]] = [painter(scale), panelExtent(panels)];
      const colourOf = (place: number): Colour | null => paint(values[place]);
      const slot = scene.width / 2;
      const pointsPerMm = Math.min(slot / across, (0.75 * slot) / down);
      const [width, height] = [across * pointsPerMm, down * pointsPerMm];
      const pixelsPerMm = PIXELS / Math.max(across, down);
      const [columns, rows] = [across, down].map((side) => Math.round(side * pixelsPerMm));
      panels.forEach(({ sheet, view, title }, at) => {
        if (at % 2 === 0) scene.height += height + 1.8 * scene.em;
        const [middle, y] = [((at % 2) + 0.5) * slot, scene.height - height];
        const seen = project(reliefOf(sheet), view, columns, rows, pixelsPerMm);
        const picture = paintProjection(seen, sheetPlaces(mask, sheet), colourOf);
        scene.picture(picture, { x: middle - width / 2, y, width, height }, true);
        scene.text(title, [middle, y - 0.3 * scene.em]);
      });
      if (subcortex) subcortexRows(scene, publication, subcortex, colourOf);
      colourBars(scene, [scale]);
    };
  const backdrop = [
    panels.every(({ sheet }) => isCortex(sheet))
      ? 'on the partly inflated cortex. Gyri are light and sulci darker; what was not analysed is darkest.'
      : 'on the mesh. What was not analysed is dark.',
    subcortex && 'Below are axial slices through the subcortical structures, each in a grey of its own.',
  ]
    .filter(Boolean)
    .join(' ');
  const within = correlationWithin(maps, shownClusters(findings));
  const plain = { ...dataRange(maps.sample_correlation), ...DIVERGING, lowest: 0, unit: 'Sample r' };
  const groups = groupPanels(maps, questionOf(findings.record.design));
  const groupFigures = ({ panels: shown, range }: GroupPanels): Figure[] =>
    shown.map(({ name, label, values }) => ({
      name: `surface-${{ first: 'first-group', second: 'second-group', sample: 'difference' }[name]}`,
      title: `Sample correlation, ${label}`,
      caption: `The sample correlation, ${label}, without a threshold and on one colour scale with the other maps of this comparison, ${backdrop}`,
      draw: drawing(values, { ...plain, ...range, unit: `Sample r, ${label}` }),
    }));
  return [
    {
      name: 'surface',
      title: 'Clusters on the surface',
      caption: `${subjectOf(findings)}, ${backdrop} ${conventions(findings)}`,
      draw: drawing(within, correlationScale(within, findings.record)),
    },
    ...(groups
      ? groupFigures(groups)
      : [
          {
            name: 'surface-sample',
            title: 'Sample correlation on the surface',
            caption: `The sample correlation, without a threshold, ${backdrop}`,
            draw: drawing(maps.sample_correlation, plain),
          },
        ]),
  ];
}
