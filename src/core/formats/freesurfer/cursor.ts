import type { VoxelArray } from '../../../contract/study/space';
import { numbersAt, type VoxelType } from '../bytes';
import { truncatedImage } from '../faults';

/** Reads a file's big-endian fields in turn. Nothing is allocated for a count that the file is too short to hold. */
export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
    private at = 0,
  ) {}

  get ended(): boolean {
    return this.at >= this.bytes.length;
  }

  numbers(count: number, type: VoxelType): VoxelArray {
    const numbers = numbersAt(this.bytes, this.at, count, type, false);
    if (!numbers) throw truncatedImage(this.file);
    this.at += count * type.BYTES_PER_ELEMENT;
    return numbers;
  }

  integer(): number {
    return this.numbers(1, Int32Array)[0];
  }

  /** A length, and that many bytes with a closing zero. */
  text(): string {
    return new TextDecoder().decode(this.numbers(this.integer(), Uint8Array)).split('\0', 1)[0];
  }
}
