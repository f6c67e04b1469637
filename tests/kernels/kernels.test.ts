import fc from 'fast-check';
import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { columnMeans, columnsWithSmall } from '../../src/core/numeric/columns';
import { copyOut, doubles, floats, integers, matrix, rowsOf, transposed, withHeap } from '../../src/core/numeric/heap';
import * as kernels from '../../src/core/numeric/kernels';
import { combineRows, rowSums } from '../../src/core/numeric/listed-rows';
import { moveColumns, onHeap } from '../../src/core/numeric/move';
import { Random } from '../../src/core/numeric/random';
import { signedSummer } from '../../src/core/numeric/signed-sums';
import * as sweeps from '../../src/core/numeric/sweeps';
import { expectClose, KS_LIMIT, normals, range, scaledKs, total } from '../support/numbers';
import * as plain from './plain-twins';

const wasm = { ...kernels, ...sweeps };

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
    wasm.convolve(
      y.heap.values,
      source.heap.values,
      onHeap(Int32Array.of(8, y.heap.stride, 0, 8)),
      weights.heap.values,
      taps,
      stride,
    );
    expectClose(copyOut(y.heap), plain.convolve(source.nested[0], weights.nested[0], stride, length), 1e-5);
  });
});

test('the kernels that work value by value match their twins', () => {
  forShapes([size(300)], (make, [length]) => {
    const [x, y, z] = range(3).map(() => make(1, length));
    const products = x.nested[0].map((value, at) => value * y.nested[0][at]);
    wasm.addProducts(z.heap.values, x.heap.values, y.heap.values);
    expectClose(copyOut(z.heap), plain.addScaled(z.nested[0], products, 1), 1e-5);
    wasm.multiplyEach(z.heap.values, x.heap.values, y.heap.values, -2);
    expectClose(copyOut(z.heap), plain.addScaled(products, products, -3), 1e-5);
    const found = integers(length);
    const count = wasm.indicesBeyond(found, x.heap.values, 1.25);
    expect([...found.subarray(0, count)]).toEqual(range(length).filter((at) => Math.abs(x.nested[0][at]) > 1.25));
  });
});

test.each([4, 6])('the sum along a line, with %i rows of terms, matches its twin', (rows) => {
  forShapes([size(900)], (make, [length], random) => {
    const [field, direction, terms] = [make(1, length), make(1, length), make(rows, length)];
    const [step, threshold] = [random.normal(), Math.fround(2 * random.uniform())];
    expectClose(
      [wasm.thresholdedSum(field.heap.values, direction.heap.values, step, threshold, terms.heap)],
      [plain.thresholdedSum(field.nested[0], direction.nested[0], step, threshold, terms.nested)],
      2e-4,
    );
  });
});

test('the sum with even terms, and the thresholded tanh, match their twins', () => {
  forShapes([size(1500)], (make, [length], random) => {
    const [field, direction, slopes] = range(3).map(() => make(1, length));
    const [step, threshold, scale] = [
      random.normal(),
      Math.fround(2 * random.uniform()),
      Math.exp(3 * random.normal()),
    ];
    const terms = [slopes.nested[0], range(length).map(() => 0.3)];
    expectClose(
      [wasm.evenSum(field.heap.values, direction.heap.values, step, threshold, slopes.heap.values, 0.3)],
      [plain.thresholdedSum(field.nested[0], direction.nested[0], step, threshold, [...terms, ...terms])],
      1e-3,
    );
    wasm.thresholdedTanh(slopes.heap.values, field.heap.values, scale, threshold);
    const ratios = field.nested[0].map((x, voxel) => slopes.heap.values[voxel] / Math.tanh(scale * x));
    expectClose(
      ratios,
      field.nested[0].map((x) => Number(Math.abs(x) > threshold)),
      2e-6,
    );
  });
});

test('the step limits are where the first closed voxel passes the threshold', () => {
  forShapes([size(60)], (make, [length], random) => {
    const [[field], [direction]] = [make(1, length).nested, make(1, length).nested];
    const closed = [1, -1].map((sign) => field.map((value) => sign * value < 0.9 && random.uniform() < 0.3));
    const constants = matrix(
      2,
      length,
      Float32Array.from(closed.flat(), (shut) => (shut ? -8 : 1)),
    );
    const steps = [1, -1].flatMap((sign, side) =>
      range(length)
        .filter((voxel) => closed[side][voxel])
        .map((voxel) => (sign - field[voxel]) / direction[voxel]),
    );
    const out = floats(2);
    const [values, rates] = [field, direction].map((row) => matrix(1, length, Float32Array.from(row)).values);
    wasm.stepLimits(out, values, rates, 1, rowsOf(constants)[0], -8);
    const expected = [Math.max(...steps.filter((step) => step < 0)), Math.min(...steps.filter((step) => step > 0))];
    expectClose(
      [1 / out[0], 1 / out[1]],
      expected.map((step) => 1 / step),
      1e-4,
    );
    expect([Math.sign(out[0]), Math.sign(out[1])]).toEqual([-1, 1]);
  });
});

test('the precision, from a product added up in parts, is factorised and inverted in single precision', () => {
  forShapes([size(30), size(20), size(19)], (make, [order, inner, columns]) => {
    const [root, solution] = [make(inner, order), make(order, columns)];
    const [gram, factor] = [matrix(order, order), matrix(order, order)];
    range(2).forEach(() => wasm.addTransposedProduct(gram, root.heap, root.heap, inner, true));
    const logDeterminant = wasm.factorisePrecision(factor, gram, 0.25, doubles(order * order + 1));
    const precision = plain
      .multiply(plain.transpose(root.nested), root.nested)
      .map((row, i) => row.map((value, j) => value / 2 + Number(i === j)));
    expect(2 * logDeterminant).toBeCloseTo(Math.log(determinant(new Matrix(precision))), 3);
    const sides = matrix(order, columns, Float32Array.from(plain.multiply(precision, solution.nested).flat()));
    wasm.substitute(factor, sides, false);
    wasm.substitute(factor, sides, true);
    expectClose(copyOut(sides), solution.nested.flat(), 1e-4);
  });
});

test('the vectorised draws are independent standard normals, in the tails too', () => {
  withHeap(() => {
    const draws = floats(1_000_000).fill(4);
    wasm.addNormals(draws, 0.5, new Random(5).fillWords(integers(16)));
    const values = Array.from(draws, (value) => value - 2);
    expect(scaledKs(values.slice(0, 200_000), (x) => (-x * x) / 2, -8, 8)).toBeLessThan(KS_LIMIT);
    // 465 are expected beyond 3.5, with an SD of 22.
    expect(Math.abs(values.filter((value) => Math.abs(value) > 3.5).length - 465)).toBeLessThan(88);
    // The two draws of one angle are 4 apart, and a stream's next are 8.
    for (const lag of [1, 4, 8, 512]) {
      for (const shape of [(x) => x, (x) => (x * x - 1) / Math.SQRT2]) {
        const products = values.slice(lag).map((value, at) => shape(value) * shape(values[at]));
        expect(Math.abs(total(products)) / 1000).toBeLessThan(4);
      }
    }
  });
});

test('the permutation sums and the work on listed rows match their twins', () => {
  forShapes([size(40), size(50)], (make, [rows, columns], random) => {
    const [first, second, shared] = range(3).map(() => make(rows, columns));
    const order = integers(rows);
    order.set(range(rows));
    random.shuffle(order);
    const out = floats(Math.max(columns, 3 * rows));
    wasm.permutedSums(out, first.heap, second.heap, order);
    expectClose(out.subarray(0, columns), plain.permutedSums(first.nested, second.nested, order), 1e-5);
    const listed = order.subarray(0, 1 + random.index(rows));
    const [ones, others] = [first, second].map(({ nested }) => Array.from(listed, (row) => nested[row]));
    rowSums(out, listed, first.heap, second.heap, shared.heap);
    expectClose(
      [...listed].flatMap((row) => [...out.subarray(3 * row, 3 * row + 3)]),
      plain.rowSums(ones, others, shared.nested.slice(0, listed.length)),
      1e-5,
    );
    const [a, b] = range(2).map(() => make(1, rows).heap.values);
    combineRows(shared.heap, listed, [first.heap, a], [second.heap, b]);
    expectClose(
      copyOut({ ...shared.heap, rows: listed.length }),
      ones.flatMap((row, at) => row.map((value, column) => a[at] * value + b[at] * others[at][column])),
      1e-5,
    );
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

test('signed sums are the matrix product, and exactly opposite for opposite signs', () => {
  forShapes([size(9), size(65), size(3)], (make, [patterns, rows, tiles], random) => {
    const half = range(patterns).map(() => range(rows).map(() => (random.uniform() < 0.5 ? 1 : -1)));
    const signs = [...half, ...half.map((pattern) => pattern.map((sign) => -sign))];
    const [values, out] = [make(rows, 32 * tiles), make(signs.length, 32 * tiles).heap];
    // Whatever lies beyond the last row must not count.
    make(20, 32 * tiles);
    signedSummer(matrix(signs.length, rows, Float32Array.from(signs.flat())))(out, values.heap);
    const sums = [...copyOut(out)];
    expectClose(sums, plain.multiply(signs, values.nested).flat(), 1e-4);
    expect(sums.slice(0, sums.length / 2).every((sum, at) => sum === -sums[sums.length / 2 + at])).toBe(true);
  });
});

test('values are moved between layouts as their twins move them', () => {
  forShapes([size(40), size(40), size(30)], (make, [rows, columns, count], random) => {
    const source = make(rows, columns);
    expect([...copyOut(transposed(source.heap))]).toEqual(plain.transpose(source.nested).flat().map(Math.fround));
    const [to, from] = [0, 1].map(() => Int32Array.from(range(count), () => random.uniform() * columns));
    for (const how of ['copy', 'add']) {
      const target = make(rows, columns);
      moveColumns(how, target.heap, to, source.heap, from);
      target.nested.forEach((row, at) =>
        to.forEach((column, pair) => (row[column] = (how === 'add') * row[column] + source.nested[at][from[pair]])),
      );
      expectClose(copyOut(target.heap), target.nested.flat(), 1e-4);
    }
  });
});

test("a column's mean, and whether a subject is next to nothing there in both images", () => {
  forShapes([size(12), size(4), fc.boolean()], (make, [rows, eights, anyZero]) => {
    const both = [make(rows, 8 * eights), make(rows, 8 * eights)];
    both[1].heap.values[3] = both[1].nested[0][3] = 0;
    const [first, second] = both.map(({ nested }) => plain.transpose(nested));
    const images = both.map(({ heap }) => heap.values);
    expectClose(
      columnMeans(images[0], 8 * eights),
      first.map((column) => total(column) / rows),
      1e-5,
    );
    const isSmall = (x, y) => (Math.abs(x) <= 0.25 && Math.abs(y) <= 0.5) || (anyZero && x * y === 0);
    const listed = range(8 * eights).filter((column) => column % 5 > 0);
    const limits = [0.25, 0.5].map((limit) => new Float32Array(8 * eights).fill(limit));
    expect([...columnsWithSmall(images, limits, Int32Array.from(listed), anyZero)]).toEqual(
      listed.filter((column) => first[column].some((x, subject) => isSmall(x, second[column][subject]))),
    );
  });
});
