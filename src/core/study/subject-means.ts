import { toSubjects } from '../design/residualiser';
import { floats, withHeap } from '../numeric/heap';
import { laneStarts, STRIP_SLOTS, stripsOf, type ImageStack } from './image-stack';
import { placesPresent } from './presence';
import type { Study } from './study';
import { PANEL_SLOTS } from './working-copy/layout';

function rowMeans(stack: ImageStack, members: Int32Array): Float64Array {
  const totals = new Float64Array(stack.rowCount);
  withHeap(() => {
    const panels = floats(STRIP_SLOTS * stack.rowCount);
    const starts = new Int32Array(STRIP_SLOTS);
    for (const strip of stripsOf(stack, members)) {
      const count = strip.lanes.length;
      strip.read(stack, panels);
      laneStarts(strip.lanes, stack.rowCount, starts);
      for (let row = 0; row < totals.length; row++) {
        let total = totals[row];
        for (let at = 0; at < count; at++) total += panels[starts[at] + row * PANEL_SLOTS];
        totals[row] = total;
      }
    }
  });
  return totals.map((total) => total / members.length);
}

/** Each subject's mean, over those of some places that they have, of the adjusted and standardised images. */
export function subjectMeans(study: Study, members: Int32Array): ([number, number] | null)[] {
  const [first, second] = study.images.map((stack) => toSubjects(study.projection, rowMeans(stack, members)));
  return Array.from(placesPresent(study.presence, members, first.length), (count, subject) => {
    const share = count / members.length;
    return count > 0 ? [first[subject] / share, second[subject] / share] : null;
  });
}
