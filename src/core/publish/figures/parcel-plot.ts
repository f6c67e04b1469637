import { POINTS_PER_MM } from '../../../contract/tools/export';
import { wordsOf } from '../../analysis/resolve';
import { unitOf } from '../../findings/cautions';
import { sortedParcels } from '../../findings/findings';
import { intervalExtent, intervalSign } from '../../findings/parcels';
import { regionTitle } from '../../findings/region-titles';
import { COLOUR_MAPS } from '../pictures/colour-maps';
import type { Publication } from '../publication';
import { drawIntervals } from './interval-plot';
import type { Figure } from './scene';
import { chunks } from './sheets';

const MOST_ROWS = 60;
/** In font sizes. */
const COLUMN_WIDTH = 29;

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
        const rows = sheet.map(({ region, sampleCorrelation: value, evidence }) => {
          const ink = COLOUR_MAPS[style.colours].inks[intervalSign(evidence?.interval) ?? 'neither'];
          return { label: regionTitle(region), marks: [{ value, interval: evidence?.interval, ink }] };
        });
        chunks(rows, Math.ceil(rows.length / columns)).forEach((own, at) => {
          const column = scene.part(scene.width / columns);
          drawIntervals(column, own, { unit: sampleTitle, extent });
          scene.place(column, [at * column.width, 0]);
        });
      },
    };
  });
}
