import { listed, sentences } from '../../../contract/common/wording';
import { questionOf } from '../../analysis/resolve';
import type { Findings, FoundCluster } from '../../findings/findings';
import { subcortexOf } from '../../space/surface/subcortex';
import { clusterRow, rowLabel } from '../finding-rows';
import type { Colour } from '../pictures/colours';
import { groupPanels, type GroupPanels } from '../pictures/group-panels';
import type { SurfacePublication } from '../publication';
import { subjectOf } from './captions';
import { numberedClusters } from './cluster-numbers';
import { backgroundOf } from './panels';
import { clusterMap, colourBars, painter, wholeMap, wholeScale, type ScaledMap } from './scales';
import type { Figure, Scene } from './scene';
import { subcortexRows } from './subcortex-rows';
import { drawSurfaceViews, meshPhrase } from './surface-views';

export function placeColours({ values, scale }: ScaledMap): (place: number) => Colour | null {
  const paint = painter(scale);
  return (place) => paint(values[place]);
}

/** Adds the clusters' names, and says which of them no view shows. */
export function drawClusterKey(scene: Scene, findings: Findings, named: FoundCluster[], unseen: FoundCluster[]): void {
  const names = named.filter(({ name }) => name).map((cluster) => rowLabel(clusterRow(findings, cluster)));
  const key = sentences(
    names.length > 0 && `${names.join('; ')}.`,
    unseen.length > 0 &&
      `Hidden in these views: ${listed(
        unseen.map(({ id }) => String(id)),
        Infinity,
      )}.`,
  );
  if (key) scene.paragraph(key);
}

export function surfaceFigures(publication: SurfacePublication): Figure[] {
  const { findings } = publication;
  const subcortex = subcortexOf(findings.mask);
  const drawing =
    (map: () => ScaledMap, numbered: FoundCluster[] = []) =>
    (scene: Scene): void => {
      const drawn = map();
      const colourOf = placeColours(drawn);
      scene.background = backgroundOf(publication);
      const seen = [
        ...drawSurfaceViews(scene, findings, colourOf, numbered, 2),
        ...(subcortex ? subcortexRows(scene, publication, subcortex, colourOf, numbered) : []),
      ];
      colourBars(scene, [drawn.scale]);
      drawClusterKey(
        scene,
        findings,
        numbered,
        numbered.filter(({ id }) => !seen.includes(id)),
      );
    };
  const backdrop = sentences(
    `on ${meshPhrase(findings.mask)}. What was not analysed is dark grey.`,
    subcortex && 'Below are axial slices through the subcortical structures, each in a grey of its own.',
  );
  const groups = groupPanels(findings.maps, questionOf(findings.record.design));
  const groupFigures = ({ panels, range }: GroupPanels): Figure[] =>
    panels.map(({ name, label, values }) => ({
      name: `surface-${{ first: 'first-group', second: 'second-group', sample: 'difference' }[name]}`,
      title: `Sample correlation, ${label}`,
      caption: `The sample correlation, ${label}, without a threshold and on one colour scale with the other maps of this comparison, ${backdrop}`,
      draw: drawing(() => ({ values, scale: wholeScale(publication, `Sample r, ${label}`, range) })),
    }));
  const numbered = numberedClusters(findings);
  return [
    {
      name: 'surface',
      title: 'Clusters on the surface',
      caption: `${subjectOf(findings)}, ${backdrop}`,
      isEmpty: numbered.length === 0,
      draw: drawing(() => clusterMap(publication), numbered),
    },
    ...(groups
      ? groupFigures(groups)
      : [
          {
            name: 'surface-sample',
            title: 'Sample correlation on the surface',
            caption: `The sample correlation, without a threshold, ${backdrop}`,
            draw: drawing(() => wholeMap(publication)),
          },
        ]),
  ];
}
