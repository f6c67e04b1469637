import { sentences } from '../../../contract/common/wording';
import { wordsOf } from '../../analysis/resolve';
import { shownClusters } from '../../findings/findings';
import { chooseSlices } from '../pictures/slice-choice';
import { ownBackdrop, viewAxis } from '../pictures/slices';
import { ownThresholds, type Publication } from '../publication';
import { signLegend } from './legends';
import { drawMethods } from './method-figure';
import { drawMethodSurfaces } from './method-surfaces';
import type { Figure, Scene } from './scene';

const SLICES = 4;

/** The methods' maps side by side, once the run has been compared with them. */
export function comparisonFigure({ findings, comparison, template }: Publication): Figure[] {
  if (!comparison) return [];
  const { record, mask } = findings;
  const legend = signLegend(comparison.words.legend);
  const draw = (scene: Scene): void => {
    if (mask.surface) {
      drawMethodSurfaces(scene, mask, comparison.maps.panels, legend);
      return;
    }
    const positions = chooseSlices(mask, shownClusters(findings), viewAxis(mask.grid), SLICES);
    drawMethods(scene, {
      maps: { ...comparison.maps, mask },
      template: template ?? ownBackdrop(mask),
      legend,
      positions,
    });
  };
  const caption = sentences(
    `Where each method finds a ${wordsOf(record).effect} between ${record.design.modalityNames.join(' and ')}.`,
    ...ownThresholds(findings),
  );
  return [{ name: 'other-methods', title: 'Other methods', caption, draw }];
}
