import { POINTS_PER_MM, type FigureStyle } from '../../../contract/tools/export';
import { conventions, onSurface, onVolume, type Publication } from '../publication';
import type { Measure } from '../wrap-text';
import { sliceFigures } from './brain-figures';
import { plotFigures } from './cluster-plots';
import { comparisonFigure } from './comparison-figure';
import { diagnosticsFigure } from './diagnostics-figure';
import { glassBrain } from './glass-brain';
import { parcelPlots } from './parcel-plot';
import { Scene, type Figure } from './scene';
import { surfaceFigures } from './surface-figures';

/** Those of the supplement. */
export function figuresOf(publication: Publication): Figure[] {
  return [
    ...(onSurface(publication) ? surfaceFigures(publication) : []),
    ...(onVolume(publication) ? [...glassBrain(publication), ...sliceFigures(publication)] : []),
    ...parcelPlots(publication),
    ...plotFigures(publication),
    ...comparisonFigure(publication),
    ...diagnosticsFigure(publication),
  ];
}

export type Draw = (figure: Figure, style: FigureStyle) => Scene;

/** Draws each figure of one publication once for each style, whatever asks for it. */
export function drawer({ findings }: Publication, measure: Measure): Draw {
  const scenes = new Map<string, Scene>();
  return (figure, { width, fontSize, captions }) => {
    const key = JSON.stringify([figure.name, width, fontSize, captions]);
    const known = scenes.get(key);
    if (known) return known;
    const scene = new Scene(width * POINTS_PER_MM, fontSize, measure);
    figure.draw(scene);
    if (captions) scene.paragraph(`${figure.caption} ${conventions(findings)}`);
    scenes.set(key, scene);
    return scene;
  };
}
