/** Each pass has a bucket for every value of a digit, so a few keys are better served by short digits. */
const DIGIT_BITS = { few: 8, many: 11 };
const MANY_KEYS = 600;

/** Sorts single-precision keys in three or four passes and without allocating, as the exact sampler needs. */
export class RadixSorter {
  private readonly keyBits: Int32Array;
  private readonly codes: Int32Array;
  private order: Int32Array;
  private spare: Int32Array;
  private readonly starts = new Int32Array(1 << DIGIT_BITS.many);

  constructor(readonly keys: Float32Array) {
    this.keyBits = new Int32Array(keys.buffer, keys.byteOffset, keys.length);
    this.codes = new Int32Array(keys.length);
    this.order = new Int32Array(keys.length);
    this.spare = new Int32Array(keys.length);
  }

  /** The indices of the first `count` keys in rising order, valid until the next call. */
  sort(count: number): Int32Array {
    const { keys, keyBits, codes, order } = this;
    if (count <= 64) {
      for (let index = 0; index < count; index++) {
        let place = index;
        for (; place > 0 && keys[order[place - 1]] > keys[index]; place--) order[place] = order[place - 1];
        order[place] = index;
      }
      return order;
    }
    for (let index = 0; index < count; index++) {
      // Flipping a negative float's bits, or a positive one's sign, makes unsigned order numeric order.
      codes[index] = keyBits[index] ^ ((keyBits[index] >> 31) | (1 << 31));
      order[index] = index;
    }
    const bits = count < MANY_KEYS ? DIGIT_BITS.few : DIGIT_BITS.many;
    for (let shift = 0; shift < 32; shift += bits) this.sortByDigit(count, shift, (1 << bits) - 1);
    return this.order;
  }

  /** Keys with the same digit keep their order. */
  private sortByDigit(count: number, shift: number, mask: number): void {
    const { codes, order, spare, starts } = this;
    starts.fill(0, 0, mask + 1);
    for (let index = 0; index < count; index++) starts[(codes[index] >>> shift) & mask]++;
    for (let bucket = 0, total = 0; bucket <= mask; bucket++) {
      const size = starts[bucket];
      starts[bucket] = total;
      total += size;
    }
    for (let place = 0; place < count; place++) {
      const index = order[place];
      spare[starts[(codes[index] >>> shift) & mask]++] = index;
    }
    this.order = spare;
    this.spare = order;
  }
}
