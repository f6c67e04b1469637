import { scaleLinear } from 'd3-scale';
import { fixed } from '../../../contract/common/wording';
import { POINTS_PER_MM } from '../../../contract/tools/export';
import { wordsOf } from '../../analysis/resolve';
import { unitOf } from '../../findings/cautions';
import { sortedParcels, type FoundParcel } from '../../findings/findings';
import { intervalExtent, intervalSign } from '../../findings/parcels';
import { regionTitle } from '../../findings/region-titles';
import { SIGN_INKS } from '../pictures/colours';
import type { Publication } from '../publication';
import type { Figure, Scene } from './scene';

const MOST_ROWS = 60;
/** In font sizes. */
const [COLUMN_WIDTH, ROW_HEIGHT] = [29, 1.15];

function drawColumn(
  scene: Scene,
  parcels: FoundParcel[],
  extent: number[],
  left: number,
  width: number,
  labelWidth: number,
  unit: string,
): number {
  const { em } = scene;
  const top = 0.5 * em;
  const bottom = top + (parcels.length + 0.4) * ROW_HEIGHT * em;
  const titles = parcels.map(({ region }) => regionTitle(region));
  const x = scaleLinear(extent, [left + labelWidth + em, left + width - em]);
  const upright = (value: number, stroke: string): void =>
    scene.line(
      [top, bottom].map((y) => [x(value), y]),
      stroke,
    );
  for (const tick of x.ticks(3)) {
    upright(tick, tick === 0 ? '#555555' : '#dddddd');
    scene.text(fixed(tick, 2).replace(/\.?0+$/, ''), [x(tick), bottom + 1.1 * em]);
  }
  parcels.forEach(({ sampleCorrelation, evidence }, row) => {
    const y = top + (row + 0.7) * ROW_HEIGHT * em;
    const ink = SIGN_INKS[intervalSign(evidence?.interval) ?? 'neither'];
    scene.text(scene.fitted(titles[row], labelWidth), [left + labelWidth + 0.5 * em, y + 0.35 * em], 'end');
    if (evidence) {
      scene.line(
        [evidence.interval.lower, evidence.interval.upper].map((end) => [x(end), y]),
        ink,
        0.12 * em,
      );
    }
    scene.shapes.push({ kind: 'dot', at: [x(sampleCorrelation), y], radius: 0.25 * em, fill: ink });
  });
  scene.text(scene.fitted(unit, width - labelWidth), [x((extent[0] + extent[1]) / 2), bottom + 2.4 * em]);
  return bottom + 3 * em;
}

/** Every atlas region's mean sample correlation with its interval, sorted, in sheets of a page's size. */
export function parcelPlots({ findings, style }: Publication): Figure[] {
  const parcels = sortedParcels(findings);
  const mostColumns = (style.width * POINTS_PER_MM) / style.fontSize >= 2 * COLUMN_WIDTH ? 2 : 1;
  const count = Math.ceil(parcels.length / (mostColumns * MOST_ROWS));
  const size = Math.ceil(parcels.length / count);
  const { effect, sampleTitle, subtraction } = wordsOf(findings.record);
  const extent = intervalExtent(parcels);
  const intervals = parcels.some(({ evidence }) => evidence)
    ? ` Lines are 95% intervals from resampling ${unitOf(findings.record).many}, coloured where they exclude zero. The regions were not chosen by the data; the intervals are not corrected for their number.`
    : '';
  return Array.from({ length: count }, (_, index) => {
    const sheet = parcels.slice(index * size, (index + 1) * size);
    return {
      name: count > 1 ? `parcels-${index + 1}` : 'parcels',
      title: `Atlas regions${count > 1 ? `, sheet ${index + 1}` : ''}`,
      caption: `The mean sample ${effect} of ${findings.record.design.modalityNames.join(' and ')} in each region of the atlas ${findings.atlas ?? ''}, sorted.${subtraction && ` ${subtraction}`}${intervals}`,
      draw(scene) {
        const columns = sheet.length > MOST_ROWS / 2 ? mostColumns : 1;
        const [rows, width] = [Math.ceil(sheet.length / columns), scene.width / columns];
        const widest = Math.max(...sheet.map(({ region }) => scene.textWidth(regionTitle(region))));
        const labelWidth = Math.min(widest + 0.1, 0.62 * width);
        for (let column = 0; column < columns; column++) {
          const own = sheet.slice(column * rows, (column + 1) * rows);
          scene.height = Math.max(
            scene.height,
            drawColumn(scene, own, extent, column * width, width, labelWidth, sampleTitle),
          );
        }
      },
    };
  });
}
