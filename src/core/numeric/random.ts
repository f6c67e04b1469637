/** What a stream is for. With the seed and its indices this names the stream, so no two uses overlap. */
export const Purpose = {
  basis: 1,
  power: 2,
  chain: 3,
  permutation: 4,
  pilotPermutation: 5,
  simulation: 6,
  flip: 7,
} as const;

/** The 32-bit finaliser of MurmurHash3. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** A xoshiro128** stream named by a list of 32-bit integers, the run's seed first. */
export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  constructor(...name: number[]) {
    for (let word = 0; word < 4; word++) {
      let hash = Math.imul(word + 1, 0x9e3779b9);
      for (const part of name) hash = scramble(scramble(hash + 0x7f4a7c15) ^ part);
      this.state[word] = hash;
    }
  }

  /** As plain data, from which another object of this class can go on. */
  get position(): number[] {
    return [this.spareNormal, ...this.state];
  }

  set position([spareNormal, ...state]: number[]) {
    this.spareNormal = spareNormal;
    this.state.set(state);
  }

  /** Strictly between 0 and 1, so its logarithm is finite. */
  uniform(): number {
    const state = this.state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return ((result >>> 0) + 0.5) / 4_294_967_296;
  }

  /** An integer from 0 to count − 1. */
  index(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Fills a list with random bits, to seed a kernel's own stream. */
  fillWords<Words extends Int32Array>(words: Words): Words {
    for (let word = 0; word < words.length; word++) words[word] = this.index(2 ** 32);
    return words;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }

  /** Unit scale, by Marsaglia and Tsang (2000). The shape must be at least 1. */
  gamma(shape: number): number {
    const centre = shape - 1 / 3;
    const spread = 1 / Math.sqrt(9 * centre);
    for (;;) {
      const normal = this.normal();
      const root = 1 + spread * normal;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = normal * normal;
      const uniform = this.uniform();
      if (uniform < 1 - 0.0331 * square * square) return centre * cube;
      if (Math.log(uniform) < square / 2 + centre * (1 - cube + Math.log(cube))) return centre * cube;
    }
  }

  /** Puts a uniform random sample, in random order, in the first `count` places. */
  shuffle(values: Int32Array, count: number = values.length): void {
    for (let place = 0; place < count; place++) {
      const other = place + this.index(values.length - place);
      const value = values[other];
      values[other] = values[place];
      values[place] = value;
    }
  }
}
