// The passes that blur whole maps in a store. Each gives a function that does one batch of rows, on the kernels' heap.
import { sequence, sum } from '../../numeric/arrays';
import { floats, part, type Floats } from '../../numeric/heap';
import { combine, divideEach } from '../../numeric/kernels';
import { domainBlur } from '../../space/domain-blur';
import { clearLacking, lacks } from '../presence';
import type { Study } from '../study';
import { familyMembers } from './families';
import type { Pass } from './passes';
import { scaleRules } from './scales';
import { mapMover, MAPS_AT_ONCE } from './store';
import { FINE, finePatterns } from './third-image';

export function batchCount(rowCount: number): number {
  return Math.ceil(rowCount / MAPS_AT_ONCE);
}

function rowsIn(batch: number, rowCount: number): number[] {
  const first = batch * MAPS_AT_ONCE;
  return Array.from({ length: Math.min(MAPS_AT_ONCE, rowCount - first) }, (_, at) => first + at);
}

function emptyBatch(placeCount: number): Floats[] {
  return Array.from({ length: MAPS_AT_ONCE }, () => part(floats(placeCount), 0, placeCount));
}

/** By subjects: the other scales. The places that a subject lacks take no part in a blur, and stay 0. */
export function filterImages({ study, store, stage }: Pass): (batch: number) => void {
  const { presence, summary } = study;
  const blurs = scaleRules(study).map(({ removed }, scale) =>
    removed > 0 && stage.includes(scale) ? domainBlur(study.mask, removed) : null,
  );
  const [move, places] = [mapMover(store), sequence(store.order.length)];
  const [images, filtered, weights] = [0, 1, 2].map(() => emptyBatch(places.length));
  const patternsOf =
    study.thirdImage && stage.includes(FINE) && finePatterns(study.mask, scaleRules(study)[FINE].removed);
  const hasGaps = (subject: number): boolean => Boolean(summary.partialCoverage?.lacked[subject]);
  const clearGaps = (subject: number, map: Floats): Floats => {
    if (presence && hasGaps(subject)) clearLacking(presence, subject, places, map);
    return map;
  };
  return (batch) => {
    const subjects = rowsIn(batch, store.subjectCount);
    const [own, results] = [images, filtered].map((maps) => maps.slice(0, subjects.length));
    if (patternsOf) {
      move('read', store.layerCount, subjects[0], own);
      subjects.forEach((subject, at) =>
        patternsOf(own[at]).forEach((map, pattern) => {
          results[0].set(map);
          move('write', store.layerCount + 1 + pattern, subject, [clearGaps(subject, results[0])]);
        }),
      );
    }
    blurs.forEach((blur, scale) => {
      if (!blur) return;
      blur(subjects.flatMap((subject, at) => (hasGaps(subject) ? [clearGaps(subject, weights[at].fill(1))] : [])));
      store.images[0].forEach((layer, modality) => {
        move('read', layer, subjects[0], own);
        results.forEach((map, at) => combine(map, own[at], 1));
        blur(results);
        results.forEach((map, at) => {
          if (hasGaps(subjects[at])) divideEach(map, weights[at]);
          combine(map, own[at], 1, map, -1);
          clearGaps(subjects[at], map);
        });
        move('write', store.images[scale][modality], subjects[0], results);
      });
    });
  };
}

/** Takes a family's mean over the mask out of its map. A member counts only at the places that they have. */
function centre(map: Float32Array, members: number[], { presence }: Study): void {
  const counts = new Float32Array(map.length).fill(members.length);
  if (presence)
    for (const subject of members)
      for (let place = 0; place < map.length; place++) if (lacks(presence, place, subject)) counts[place]--;
  const mean = sum(map) / Math.max(1, sum(counts));
  for (let place = 0; place < map.length; place++) map[place] -= mean * counts[place];
}

/** By families: the blurred copies. With `centres`, each map first loses its own mean, and again after the blur. */
export function blurProducts({ study, store }: Pass, centres: boolean): (batch: number) => void {
  const blurs = scaleRules(study).map(({ products }) => (products > 0 ? domainBlur(study.mask, products) : null));
  const [move, all, families] = [mapMover(store), emptyBatch(store.order.length), familyMembers(study)];
  return (batch) => {
    const rows = rowsIn(batch, families.length);
    const maps = all.slice(0, rows.length);
    const write = (layer: number): void => {
      if (centres) maps.forEach((map, at) => centre(map, families[rows[at]], study));
      move('write', layer, rows[0], maps);
    };
    blurs.forEach((blur, scale) => {
      if (!blur && !centres) return;
      const [plain, blurred] = store.products[scale];
      move('read', plain, rows[0], maps);
      if (centres) write(plain);
      if (!blur) return;
      blur(maps);
      write(blurred);
    });
  };
}
