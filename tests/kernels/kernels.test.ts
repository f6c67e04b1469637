import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyOut, doubles, floats, integers, matrix, withHeap } from '../../src/core/numeric/heap';
import * as wasm from '../../src/core/numeric/kernels';
import { Random } from '../../src/core/numeric/random';
import { expectClose, normals, range } from '../support/numbers';
import * as plain from './plain-twins';

const size = (max) => fc.integer({ min: 1, max });

/** Runs a check on random shapes, with a maker of random matrices in both forms. */
function forShapes(sizes, check) {
  fc.assert(
    fc.property(fc.nat(), ...sizes, (seed, ...shape) => {
      const random = new Random(seed);
      const make = (rows, columns) => {
        const nested = range(rows).map(() => [...normals(random, columns)]);
        return { nested, heap: matrix(rows, columns, Float32Array.from(nested.flat())) };
      };
      withHeap(() => check(make, shape, random));
    }),
  );
}

test.each([
  ['small', [size(13), size(20), size(20)]],
  ['deeper than one panel', [size(6), fc.integer({ min: 250, max: 530 }), size(18)]],
  ['taller than one band', [fc.integer({ min: 250, max: 520 }), size(5), size(10)]],
])('the matrix product matches its twin: %s', (_, sizes) => {
  forShapes(sizes, (make, [rows, inner, columns]) => {
    const [left, right] = [make(rows, inner), make(inner, columns)];
    const expected = plain.multiply(left.nested, right.nested).flat();
    const out = make(rows, columns).heap;
    wasm.multiply(out, left.heap, right.heap);
    expectClose(copyOut(out), expected, 1e-4);
    wasm.multiplyTransposed(
      out,
      matrix(inner, rows, Float32Array.from(plain.transpose(left.nested).flat())),
      right.heap,
    );
    expectClose(copyOut(out), expected, 1e-4);
  });
});

test('the vector kernels match their twins', () => {
  forShapes([size(700), size(5), size(9)], (make, [length, taps, stride]) => {
    const [x, y] = [make(1, length), make(1, length)];
    expectClose([wasm.dot(x.heap.values, y.heap.values)], [plain.dot(x.nested[0], y.nested[0])], 1e-4);
    wasm.addScaled(x.heap.values, y.heap.values, -0.7);
    expectClose(copyOut(x.heap), plain.addScaled(x.nested[0], y.nested[0], -0.7), 1e-6);
    const [source, weights] = [make(1, length + 8 + taps * stride), make(1, taps)];
    wasm.convolve(y.heap.values, source.heap.values, weights.heap.values, taps, stride);
    expectClose(copyOut(y.heap), plain.convolve(source.nested[0], weights.nested[0], stride, length), 1e-5);
  });
});

test('the coefficient sweep matches its twin', () => {
  forShapes([size(900)], (make, [length], random) => {
    const [field, direction, terms] = [make(1, length), make(1, length), make(4, length)];
    const [step, threshold] = [random.normal(), Math.fround(2 * random.uniform())];
    expectClose(
      [wasm.thresholdedSum(field.heap.values, direction.heap.values, step, threshold, terms.heap)],
      [plain.thresholdedSum(field.nested[0], direction.nested[0], step, threshold, terms.nested)],
      2e-4,
    );
  });
});

test('the permutation sums and row sums match their twins', () => {
  forShapes([size(40), size(50)], (make, [rows, columns], random) => {
    const [first, second, shared] = range(3).map(() => make(rows, columns));
    const order = integers(rows);
    order.set(range(rows));
    random.shuffle(order);
    const out = floats(Math.max(columns, 3 * rows));
    wasm.permutedSums(out, first.heap, second.heap, order);
    expectClose(out.subarray(0, columns), plain.permutedSums(first.nested, second.nested, order), 1e-5);
    wasm.rowSums(out, first.heap, second.heap, shared.heap);
    expectClose(out.subarray(0, 3 * rows), plain.rowSums(first.nested, second.nested, shared.nested), 1e-5);
  });
});

test('the Cholesky factor and its two solves invert the matrix', () => {
  forShapes([size(23)], (make, [order]) => {
    const root = make(order, order).nested;
    const square = plain
      .multiply(root, plain.transpose(root))
      .map((row, i) => row.map((value, j) => value + Number(i === j)));
    const solution = make(order, 16).nested;
    const [factor, sides] = [doubles(order * order), doubles(order * 16)];
    factor.set(square.flat());
    sides.set(plain.multiply(square, solution).flat());
    wasm.cholesky(factor, order, 1);
    wasm.solveLower(factor, sides, order);
    wasm.solveUpper(factor, sides, order);
    expectClose(sides, solution.flat(), 1e-10);
  });
});

test('arrays survive the growth of the heap, and freed memory comes back as zeros', () => {
  withHeap(() => {
    const early = floats(8).fill(3);
    withHeap(() => floats(20_000_000).fill(1));
    expect(wasm.dot(early, early)).toBe(72);
    expect(floats(64).some(Boolean)).toBe(false);
  });
});
