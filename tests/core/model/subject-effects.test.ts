import { expect, test } from 'vitest';
import { buildBasis } from '../../../src/core/model/basis';
import { Field } from '../../../src/core/model/field';
import { SubjectEffects } from '../../../src/core/model/subject-effects';
import { sequence } from '../../../src/core/numeric/arrays';
import { floats, matrix, withHeap } from '../../../src/core/numeric/heap';
import { Random } from '../../../src/core/numeric/random';
import { wholeMask } from '../../support/grids';
import { expectClose, normals } from '../../support/numbers';

test.each([1, 64, 90])(
  "solving on %i voxels' basis functions gives the sums that solving on the subjects does",
  (count) => {
    const [random, rule] = [new Random(count), { basisSize: 11, varianceShare: null }];
    const basis = buildBasis(wholeMask([10, 10, 1]), { smoothness: 1.5, range: 6 }, rule, random);
    withHeap(() => {
      const field = new Field(basis);
      field.fit(
        Float32Array.from(sequence(100), (voxel) => voxel / 40),
        0.1,
      );
      const images = [0, 1].map(() => matrix(100, 203, Float32Array.from(normals(random, 20_300))));
      const [usual, fewer] = [false, true].map((solvesFewer) => {
        const [effects, sums] = [new SubjectEffects(field.basis, images, solvesFewer), floats(300)];
        effects.condition(field, 1, [new Float64Array(100).fill(0.9), new Float64Array(100).fill(1.2)]);
        effects.drawSums(sums, sequence(count), 1.1, new Random(1));
        return [...sums];
      });
      expectClose(fewer, usual, 1e-3);
      expect(fewer).not.toEqual(usual);
    });
  },
);
