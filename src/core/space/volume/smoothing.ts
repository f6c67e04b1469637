import type { Triple, VolumeMask } from '../../../contract/study/space';
import { sum } from '../../numeric/arrays';
import { floats, padded, part, withHeap, type Floats } from '../../numeric/heap';
import { convolve, divideEach } from '../../numeric/kernels';
import { gatherInto, onHeap, scatterInto } from '../../numeric/move';
import { boxAround } from '../neighbours';
import { AXES, spacingOf, stridesOf, triple, voxelCount } from './grid';

const FWHM_PER_SD = Math.sqrt(8 * Math.LN2);
/** Skipping fewer values than this costs more than blurring them. */
const SHORTEST_GAP = 16;

/** The FWHM, in voxels, of the Gaussian blur that gives white noise this correlation between neighbours. */
export function fwhmOf(neighbourCorrelation: number): number {
  if (neighbourCorrelation <= 0) return 0;
  return Math.sqrt((-2 * Math.LN2) / Math.log(Math.min(neighbourCorrelation, 0.999_999)));
}

function gaussianWeights(sd: number, radius: number): Floats {
  const heights = Array.from({ length: 2 * radius + 1 }, (_, tap) => Math.exp(-0.5 * ((tap - radius) / sd) ** 2));
  const total = sum(heights);
  const weights = floats(heights.length);
  weights.set(heights.map((height) => height / total));
  return weights;
}

/** Stretches that cover every place where neither is zero, each a multiple of 8 long. */
function spansOf(values: Float32Array, others: Float32Array): [start: number, end: number][] {
  const spans: [number, number][] = [];
  for (let at = 0; at < values.length; at++) {
    if (values[at] === 0 || others[at] === 0) continue;
    const start = at - (at % 8);
    const last = spans.at(-1);
    if (last && start - last[1] <= SHORTEST_GAP) last[1] = start + 8;
    else spans.push([start, start + 8]);
    at = start + 7;
  }
  return spans;
}

function smootherOnHeap(mask: VolumeMask, fwhm: Triple): (map: Floats) => void {
  const radius = triple((axis) => (mask.grid.shape[axis] > 1 ? Math.ceil((3 * fwhm[axis]) / FWHM_PER_SD) : 0));
  if (sum(radius) === 0) return () => undefined;
  const box = boxAround(mask, radius);
  const strides = stridesOf(box.shape);
  const length = padded(voxelCount(box));
  const passes = AXES.filter((axis) => radius[axis] > 0).map((axis) => ({
    weights: gaussianWeights(fwhm[axis] / FWHM_PER_SD, radius[axis]),
    taps: 2 * radius[axis] + 1,
    stride: strides[axis],
    reach: radius[axis] * strides[axis],
  }));
  const margin = Math.max(...passes.map((pass) => pass.reach));
  const stages = Array.from({ length: passes.length + 1 }, () => floats(length + 2 * margin));
  const [input, output] = [stages[0], stages[passes.length]];

  const stepOver = (index: number, [from, to]: Floats[], spans: number[][]): (() => void) => {
    const { weights, taps, stride, reach } = passes[index];
    const [target, source] = [part(to, margin, length), part(from, margin - reach, length + 2 * reach)];
    const ends = onHeap(new Int32Array(spans.flat()));
    return () => convolve(target, source, ends, weights, taps, stride);
  };
  // A brain fills a fraction of its box. Each pass covers only what the mask has reached, and what will reach the mask.
  for (const place of box.places) input[margin + place] = 1;
  const steps = passes.map(({ stride }, index) => {
    const own = stages.slice(index, index + 2);
    stepOver(index, own, [[0, length]])();
    const spans = withHeap(() => {
      let needed = input;
      for (let later = passes.length - 1; later > index; later--) {
        const wider = floats(input.length);
        stepOver(later, [needed, wider], [[0, length]])();
        needed = wider;
      }
      return spansOf(part(own[1], margin, length), part(needed, margin, length));
    });
    // Across slices, one line of every slice is done before the next, so that what is read stays in the processor's cache.
    const lineOf = ([start]: number[]): number =>
      stride === strides[2] ? Math.floor((start % stride) / strides[1]) : 0;
    return stepOver(
      index,
      own,
      spans.sort((one, other) => lineOf(one) - lineOf(other)),
    );
  });

  const places = onHeap(box.places);
  const [first, last] = [input, output].map((stage) => part(stage, margin, length));
  return (map) => {
    scatterInto(first, places, map);
    for (const step of steps) step();
    gatherInto(map, last, places);
  };
}

function forAnyMap({ voxels }: VolumeMask, change: (map: Floats) => void): (map: Float32Array) => void {
  const copy = floats(voxels.length);
  return (map) => {
    copy.set(map.subarray(0, voxels.length));
    change(copy);
    map.set(copy.subarray(0, voxels.length));
  };
}

/**
 * Gives a function that blurs a map in place, taking voxels outside the mask as zero. The FWHM is in voxels,
 * per axis; 0 leaves an axis alone. Its buffers are on the kernels' heap.
 */
export function gaussianSmoother(mask: VolumeMask, fwhm: Triple): (map: Float32Array) => void {
  return forAnyMap(mask, smootherOnHeap(mask, fwhm));
}

/** As `gaussianSmoother`, with an SD in mm, and with weights that add up to 1 within the mask. */
export function maskedBlur(mask: VolumeMask, sd: number): (map: Float32Array) => void {
  const spacing = spacingOf(mask.grid);
  const smooth = smootherOnHeap(
    mask,
    triple((axis) => (FWHM_PER_SD * sd) / spacing[axis]),
  );
  const totals = floats(mask.voxels.length).fill(1);
  smooth(totals);
  return forAnyMap(mask, (map) => {
    smooth(map);
    divideEach(map, totals);
  });
}
