// Who has data at each place, in a study whose places are analysed on the subjects who have them.
import { sequence, sharedIntegers } from '../numeric/arrays';

/** Its arrays are shared between threads. */
export interface Presence {
  subjectCount: number;
  /** Per place in the mask: how many subjects have data there. */
  counts: Int32Array;
  /** Per place: the first of its words in `bits`, or −1 where everyone has data. */
  starts: Int32Array;
  /** A bit for each subject, which is set if the subject lacks the place. */
  bits: Int32Array;
}

/** From the subjects who lack each place. There is none if everyone has data everywhere. */
export function presenceFrom(lacking: (number[] | undefined)[], subjectCount: number): Presence | undefined {
  const words = Math.ceil(subjectCount / 32);
  let used = 0;
  const starts = sharedIntegers(lacking.map((subjects) => (subjects ? words * used++ : -1)));
  if (used === 0) return undefined;
  const bits = sharedIntegers(new Int32Array(words * used));
  lacking.forEach((subjects, place) => {
    for (const subject of subjects ?? []) bits[starts[place] + (subject >> 5)] |= 1 << (subject & 31);
  });
  const counts = sharedIntegers(lacking.map((subjects) => subjectCount - (subjects?.length ?? 0)));
  return { subjectCount, counts, starts, bits };
}

export function lacks({ starts, bits }: Presence, place: number, subject: number): boolean {
  return starts[place] >= 0 && (bits[starts[place] + (subject >> 5)] & (1 << (subject & 31))) !== 0;
}

export function subjectsLacking(presence: Presence | undefined, place: number): number[] {
  if (!presence || presence.starts[place] < 0) return [];
  return Array.from(sequence(presence.subjectCount)).filter((subject) => lacks(presence, place, subject));
}

/** For each subject, how many of these places they have data at. */
export function placesPresent(presence: Presence | undefined, places: Int32Array, subjectCount: number): Int32Array {
  const totals = new Int32Array(subjectCount).fill(places.length);
  for (const place of places) for (const subject of subjectsLacking(presence, place)) totals[subject]--;
  return totals;
}

/** Sets a subject's value to 0 at the places that they lack. The row has a value for each of `places`. */
export function clearLacking(presence: Presence, subject: number, places: Int32Array, row: Float32Array): void {
  for (let at = 0; at < places.length; at++) if (lacks(presence, places[at], subject)) row[at] = 0;
}
