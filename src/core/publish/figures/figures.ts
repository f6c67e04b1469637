import { POINTS_PER_MM, type FigureStyle } from '../../../contract/tools/export';
import type { Publication } from '../publication';
import { sliceFigures } from './brain-figures';
import { courseFigures, diagnosticsFigure, scatterFigures } from './charts';
import { glassBrain } from './glass-brain';
import { parcelPlots } from './parcel-plot';
import { Scene, type Figure, type Measure } from './scene';
import { surfaceFigures } from './surface-figures';

function brainFigures(publication: Publication): Figure[] {
  const { mask } = publication.findings;
  if (mask.surface) return surfaceFigures(publication, mask);
  const ofVolumes = { ...publication, findings: { ...publication.findings, mask } };
  return [...glassBrain(ofVolumes), ...sliceFigures(ofVolumes)];
}

export function figuresOf(publication: Publication): Figure[] {
  return [
    ...brainFigures(publication),
    ...parcelPlots(publication),
    ...courseFigures(publication),
    ...scatterFigures(publication),
    ...diagnosticsFigure(publication),
  ];
}

export type Draw = (figure: Figure, style: FigureStyle) => Scene;

/** Draws each figure of one publication once for each style, whatever asks for it. */
export function drawer(measure: Measure): Draw {
  const scenes = new Map<string, Scene>();
  return (figure, style) => {
    const key = JSON.stringify([figure.name, style.width, style.fontSize, style.captions]);
    const scene = scenes.get(key) ?? drawFigure(figure, style, measure);
    scenes.set(key, scene);
    return scene;
  };
}

export function drawFigure(figure: Figure, { width, fontSize, captions }: FigureStyle, measure: Measure): Scene {
  const scene = new Scene(width * POINTS_PER_MM, fontSize, measure);
  figure.draw(scene);
  if (captions) scene.paragraph(figure.caption);
  return scene;
}
