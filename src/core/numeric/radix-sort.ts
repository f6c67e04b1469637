const BITS = 11;
const BUCKETS = 1 << BITS;
const DIGIT = BUCKETS - 1;

/** Sorts single-precision keys in three passes and without allocating, as the exact sampler needs. */
export class RadixSorter {
  readonly keys: Float32Array;
  private readonly keyBits: Int32Array;
  private readonly codes: Int32Array;
  private readonly order: Int32Array;
  private readonly spare: Int32Array;
  private readonly starts = new Int32Array(3 * BUCKETS);

  constructor(capacity: number) {
    this.keys = new Float32Array(capacity);
    this.keyBits = new Int32Array(this.keys.buffer);
    this.codes = new Int32Array(capacity);
    this.order = new Int32Array(capacity);
    this.spare = new Int32Array(capacity);
  }

  /** The indices of the first `count` keys in rising order, valid until the next call. */
  sort(count: number): Int32Array {
    const { keys, keyBits, codes, order, spare, starts } = this;
    if (count <= 64) {
      for (let index = 0; index < count; index++) {
        let place = index;
        for (; place > 0 && keys[order[place - 1]] > keys[index]; place--) order[place] = order[place - 1];
        order[place] = index;
      }
      return order;
    }
    starts.fill(0);
    for (let index = 0; index < count; index++) {
      // Flipping a negative float's bits, or a positive one's sign, makes unsigned order numeric order.
      const code = keyBits[index] ^ ((keyBits[index] >> 31) | (1 << 31));
      codes[index] = code;
      starts[code & DIGIT]++;
      starts[BUCKETS + ((code >>> BITS) & DIGIT)]++;
      starts[2 * BUCKETS + (code >>> (2 * BITS))]++;
    }
    for (let bucket = 0, total = 0; bucket < starts.length; bucket++) {
      if ((bucket & DIGIT) === 0) total = 0;
      const size = starts[bucket];
      starts[bucket] = total;
      total += size;
    }
    for (let index = 0; index < count; index++) order[starts[codes[index] & DIGIT]++] = index;
    for (let place = 0; place < count; place++) {
      spare[starts[BUCKETS + ((codes[order[place]] >>> BITS) & DIGIT)]++] = order[place];
    }
    for (let place = 0; place < count; place++) {
      order[starts[2 * BUCKETS + (codes[spare[place]] >>> (2 * BITS))]++] = spare[place];
    }
    return order;
  }
}
