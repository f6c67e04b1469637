import { Random } from '../../src/core/numeric/random';
import { range } from './numbers';
import { simulatePairs, studyOf } from './studies';

const WAVES = 1000;
const CANDIDATES = 20;

/**
 * A field of variance 1 as a sum of waves. A Matérn kernel's spectrum is Student's t with twice the smoothness as
 * its degrees of freedom, so this shares nothing with the code under test. The smoothness is a multiple of ½.
 */
export function maternField([width, height, depth], { smoothness, range: reach }, random) {
  const field = new Float64Array(width * height * depth);
  const frequencies = range(CANDIDATES * WAVES).map(() => {
    let chiSquare = 0;
    for (let term = 0; term < 2 * smoothness; term++) chiSquare += random.normal() ** 2;
    const [a, b, c] = range(3).map(() => random.normal() / reach / Math.sqrt(chiSquare / (2 * smoothness)));
    return { a, b, c, size: a * a + b * b + (depth > 1 ? c * c : 0) };
  });
  // An even sample by size follows the spectrum's tail, which sets the smoothness, better than as many free draws.
  frequencies.sort((one, other) => one.size - other.size);
  for (let wave = 0; wave < WAVES; wave++) {
    const { a, b, c } = frequencies[wave * CANDIDATES + random.index(CANDIDATES)];
    const phase = 2 * Math.PI * random.uniform();
    const twice = 2 * Math.cos(a);
    for (let line = 0; line < height * depth; line++) {
      const start = phase + b * (line % height) + c * Math.floor(line / height);
      let before = Math.cos(start - a);
      let now = Math.cos(start);
      for (let voxel = line * width; voxel < (line + 1) * width; voxel++) {
        field[voxel] += now;
        const next = twice * now - before;
        before = now;
        now = next;
      }
    }
  }
  return field.map((value) => value * Math.sqrt(2 / WAVES));
}

const LINKS = {
  marginal: (value) => Math.tanh(0.4 * value),
  joint: (value) => (value * Math.abs(value)) / (value * value + 2),
};

/** A study whose true correlation is a thresholded Matérn field, through the link of either likelihood. */
export function thresholdedStudy(mask, kernel, { model, threshold = 1.3, seed, ...options }) {
  const field = maternField(mask.grid.shape, kernel, new Random(seed, 99));
  const correlation = (voxel) => (Math.abs(field[voxel]) > threshold ? LINKS[model](field[voxel]) : 0);
  return studyOf(mask.grid, simulatePairs(mask, { subjects: 40, seed, correlation, ...options }));
}
