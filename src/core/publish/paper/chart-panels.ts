// The panels of Figure 1 that are charts: the plot of the main finding, and the estimates of the table's rows.
import { InputError } from '../../../contract/common/problem';
import { capitalised } from '../../../contract/common/wording';
import { analysisOf } from '../../analysis/resolve';
import { isPlain } from '../../findings/cautions';
import type { FoundCluster } from '../../findings/findings';
import { isSignificant } from '../../findings/overall';
import { drawKey } from '../figures/chart-grid';
import { numberedClusters } from '../figures/cluster-numbers';
import { drawPlots, hasCourse, plotCaption, plottableClusters } from '../figures/cluster-plots';
import { drawIntervals, type IntervalRow } from '../figures/interval-plot';
import type { Scene } from '../figures/scene';
import { findingRows, rowLabel, spreadsWidely, type FindingRow } from '../finding-rows';
import { COLOUR_MAPS } from '../pictures/colour-maps';
import { GROUP_INKS } from '../pictures/colours';
import type { Publication } from '../publication';
import type { PanelOffer } from './brain-panels';

export interface ChartPanel extends PanelOffer {
  /** It may be stretched to the height of the panel beside it. */
  draw(scene: Scene, height: number): void;
}

/** The user's choice, or else the largest cluster that is a plain finding. */
function plottedCluster(publication: Publication): FoundCluster | undefined {
  const [clusters, { plotted }] = [plottableClusters(publication), publication.style];
  if (plotted === null) return clusters.find(isPlain) ?? clusters.at(0);
  const chosen = clusters.find(({ id }) => id === plotted);
  if (chosen) return chosen;
  const remedy = clusters.length > 0 ? `Choose from 1 to ${clusters.length}.` : 'Leave the choice out.';
  throw new InputError({ cause: `There is no cluster ${plotted} to plot.`, remedy });
}

function plotPanel(publication: Publication): ChartPanel[] {
  const cluster = plottedCluster(publication);
  if (!cluster) return [];
  const draw = (scene: Scene): void =>
    drawPlots(scene, publication, [cluster], Math.min(0.8, (25 * scene.em) / scene.width), 1);
  const caption = plotCaption(publication, [cluster], `cluster ${cluster.id}`);
  return [{ name: 'plot', title: hasCourse(cluster) ? 'Course' : 'Scatter plot', isUsual: true, caption, draw }];
}

function estimatesPanel({ findings, style }: Publication): ChartPanel[] {
  const { question, words } = analysisOf(findings.record);
  const numbered = numberedClusters(findings);
  const rows = findingRows(findings).filter(({ cluster }) => !cluster || numbered.includes(cluster));
  if (rows.length === 0) return [];
  const isPaired = question.compared.length > 0 && !question.compared.some(({ isUniform }) => isUniform);
  const marksOf = ({
    sampleCorrelation: value,
    groupCorrelations = [],
    evidence,
    p,
  }: FindingRow): IntervalRow['marks'] => {
    if (isPaired)
      return groupCorrelations.map((own, at) => ({
        value: own,
        interval: evidence?.groupIntervals?.[at],
        ink: GROUP_INKS[at],
      }));
    const sign = p !== null && !isSignificant(p) ? 'neither' : value > 0 ? 'positive' : 'negative';
    return [{ value, interval: evidence?.interval, ink: COLOUR_MAPS[style.colours].inks[sign] }];
  };
  const plotted = rows.map((row) => ({ label: rowLabel(row), marks: marksOf(row) }));
  const draw = (scene: Scene, height: number): void => {
    const key = scene.part();
    if (isPaired)
      drawKey(
        key,
        question.compared.map(({ name }, at) => ({ name, ink: GROUP_INKS[at] })),
      );
    scene.height = 1.4 * scene.em;
    drawIntervals(scene, plotted, {
      unit: `${isPaired ? 'Sample r' : words.sampleTitle} (95% CI)`,
      height: height - key.height,
    });
    scene.place(key, [0, scene.height]);
  };
  const what = isPaired ? `Sample r ${words.comparedWhere}` : capitalised(words.sample);
  const isShortened = rows.some(
    ({ cluster }) => cluster && cluster.regions.length > 1 && !spreadsWidely(findings, cluster),
  );
  const hasGrey = !isPaired && rows.some(({ p }) => p !== null && !isSignificant(p));
  const caption = `${what}, with 95% confidence intervals, for the rows of Table 2${isShortened ? ', each cluster named for its largest region' : ''}${hasGrey ? '; grey is not significant' : ''}.`;
  return [{ name: 'estimates', title: 'Estimates', isUsual: rows.length > 1 || numbered.length === 0, caption, draw }];
}

export function chartPanels(publication: Publication): ChartPanel[] {
  return [...plotPanel(publication), ...estimatesPanel(publication)];
}
