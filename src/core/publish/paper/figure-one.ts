// The paper's figure: the brain panels over one colour bar, and the charts below them.
import { sentences } from '../../../contract/common/wording';
import { JOURNALS, type ExportPreview } from '../../../contract/tools/export';
import { wordsOf } from '../../analysis/resolve';
import { shownClusters } from '../../findings/findings';
import { theClusters } from '../figures/captions';
import { numberedClusters, numbersNote } from '../figures/cluster-numbers';
import { backgroundOf } from '../figures/panels';
import { clusterMap, colourBars, wholeMap } from '../figures/scales';
import type { Figure, Scene } from '../figures/scene';
import { drawClusterKey } from '../figures/surface-figures';
import { paperTitle, type Publication } from '../publication';
import { brainPanels, WIDE, type BrainPanel, type PanelOffer } from './brain-panels';
import { chartPanels, type ChartPanel } from './chart-panels';

/** In font sizes: the margin that holds a panel's letter. */
const LETTER_MARGIN = 1.2;
/** Of a wide figure: for the plot where the estimates stand beside it, and for a chart that stands alone. */
const [PLOT_SHARE, LONE_SHARE] = [0.42, 0.6];

interface Layout {
  offered: PanelOffer[];
  brains: BrainPanel[];
  charts: ChartPanel[];
}

function layoutOf(publication: Publication): Layout {
  const [brains, charts] = [brainPanels(publication), chartPanels(publication)];
  const offered = [...brains, ...charts];
  const asked: PanelOffer[] = offered.filter(({ name }) => publication.style.panels.includes(name));
  const isShown = (panel: PanelOffer): boolean => (asked.length > 0 ? asked.includes(panel) : panel.isUsual);
  return { offered, brains: brains.filter(isShown), charts: charts.filter(isShown) };
}

export function panelChoices(publication: Publication): ExportPreview['panels'] {
  const { offered, brains, charts } = layoutOf(publication);
  const shown: PanelOffer[] = [...brains, ...charts];
  return offered.map((panel) => ({ name: panel.name, title: panel.title, isShown: shown.includes(panel) }));
}

/** Adds a panel that was drawn within its margin, with its letter if it has one. */
function placePanel(scene: Scene, panel: Scene, [x, y]: number[], letter: string): void {
  scene.place(panel, [x + LETTER_MARGIN * scene.em, y]);
  const at: [number, number] = [x + 0.3 * scene.em, y + 1.3 * scene.em];
  if (letter) scene.shapes.push({ kind: 'text', text: letter, at, anchor: 'start', fill: scene.ink, isLetter: true });
}

function drawBrains(scene: Scene, publication: Publication, { brains, charts }: Layout, letters: string): void {
  const { findings } = publication;
  const map = shownClusters(findings).length > 0 ? clusterMap(publication) : wholeMap(publication);
  const seen = brains.flatMap((brain, at) => {
    const panel = scene.part(scene.width - 2 * LETTER_MARGIN * scene.em);
    panel.background = scene.background;
    const numbers = [...brain.draw(panel, map, brains.length === 1)];
    placePanel(scene, panel, [0, scene.height + (at > 0 ? 0.4 * scene.em : 0)], letters.charAt(at));
    return numbers;
  });
  colourBars(scene, [map.scale]);
  const numbered = numberedClusters(findings);
  const isNamedBelow = charts.some(({ name }) => name === 'estimates');
  drawClusterKey(
    scene,
    findings,
    isNamedBelow ? [] : numbered,
    numbered.filter(({ id }) => !seen.includes(id)),
  );
}

function drawChartPanels(scene: Scene, charts: ChartPanel[], letters: string): void {
  const isWide = scene.width >= WIDE * scene.em;
  const isRow = isWide && charts.length > 1;
  const top = scene.height;
  charts.forEach((chart, at) => {
    const alone = isWide ? LONE_SHARE : 1;
    const width = scene.width * (isRow ? [PLOT_SHARE, 1 - PLOT_SHARE][at] : alone);
    const panel = scene.part(width - LETTER_MARGIN * scene.em);
    chart.draw(panel, isRow ? scene.height - top : 0);
    const corner = isRow ? [at * PLOT_SHARE * scene.width, top] : [(scene.width - width) / 2, scene.height];
    placePanel(scene, panel, corner, letters.charAt(at));
  });
}

function captionOf({ findings }: Publication, { brains, charts }: Layout, letters: string): string {
  const { sample, subtraction } = wordsOf(findings.record);
  const colours =
    shownClusters(findings).length > 0
      ? `Colour shows the ${sample} in ${theClusters(findings)}${findings.permutations > 0 ? ', at a family-wise corrected p ≤ 0.05' : ', which were not tested'}.`
      : `No cluster met the criteria, so colour shows the ${sample} without a threshold, for illustration only.`;
  const lettered = (panels: PanelOffer[], from: number): string[] =>
    panels.map(({ caption }, at) => (letters ? `(${letters[from + at]}) ${caption}` : caption));
  return sentences(
    `${paperTitle(findings)}.`,
    ...lettered(brains, 0),
    brains.length > 0 && sentences(colours, subtraction, numbersNote(findings, 'Table 2')),
    ...lettered(charts, brains.length),
    charts.length > 0 &&
      shownClusters(findings).length > 0 &&
      'The same data selected the clusters, so their plots overstate the effect.',
  );
}

export function figureOne(publication: Publication): Figure {
  const layout = layoutOf(publication);
  const { brains, charts } = layout;
  const letters = brains.length + charts.length > 1 ? JOURNALS[publication.style.journal].panelLetters : '';
  return {
    name: 'figure-1',
    title: 'Figure 1',
    caption: captionOf(publication, layout, letters),
    draw(scene) {
      if (brains.length > 0) {
        const part = scene.part();
        part.background = backgroundOf(publication);
        drawBrains(part, publication, layout, letters);
        scene.place(part, [0, 0]);
        scene.height += charts.length > 0 ? 0.5 * scene.em : 0;
      }
      drawChartPanels(scene, charts, letters.slice(brains.length));
    },
  };
}
