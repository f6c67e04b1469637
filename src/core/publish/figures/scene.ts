// A figure as plain shapes, in points from its top left corner, which each format then draws in its own way.
import type { Picture } from '../pictures/slices';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Point = [x: number, y: number];

export type Shape =
  | { kind: 'line'; points: Point[]; stroke: string; thickness: number }
  | { kind: 'area'; points: Point[]; fill: string }
  | { kind: 'dot'; at: Point; radius: number; fill: string }
  /** `at` is on the baseline. Upright text reads from the bottom up. */
  | { kind: 'text'; at: Point; text: string; anchor: 'start' | 'middle' | 'end'; fill: string; upright?: boolean }
  | { kind: 'picture'; box: Box; picture: Picture; smooth: boolean };

/** The width of a text, in font sizes. */
export type Measure = (text: string) => number;

export interface Figure {
  name: string;
  title: string;
  caption: string;
  /** Drawn only when it is needed. */
  draw(scene: Scene): void;
}

export const INK = '#000000';
export const PAPER = '#ffffff';

function paintedPart({ width, height, pixels }: Picture): Record<'left' | 'right' | 'top' | 'bottom', number> {
  const part = { left: width, right: 0, top: height, bottom: 0 };
  for (let row = 0; row < height; row++) {
    let first = 0;
    let end = width;
    while (first < width && pixels[4 * (row * width + first) + 3] === 0) first++;
    if (first === width) continue;
    while (pixels[4 * (row * width + end) - 1] === 0) end--;
    part.left = Math.min(part.left, first);
    part.right = Math.max(part.right, end);
    part.top = Math.min(part.top, row);
    part.bottom = row + 1;
  }
  return part;
}

/** Shapes added from the top down. All text has one size, `em`. */
export class Scene {
  readonly shapes: Shape[] = [];
  /** How far down the figure has been filled. */
  height = 0;
  background = PAPER;

  constructor(
    readonly width: number,
    readonly em: number,
    private readonly measure: Measure,
  ) {}

  get ink(): string {
    return this.background === PAPER ? INK : PAPER;
  }

  text(text: string, at: Point, anchor: 'start' | 'middle' | 'end' = 'middle', upright = false): void {
    this.shapes.push({ kind: 'text', text, at, anchor, fill: this.ink, upright });
  }

  line(points: Point[], stroke: string = this.ink, thickness = 0.5): void {
    this.shapes.push({ kind: 'line', points, stroke, thickness });
  }

  /** Adds only the part that is painted, which spares every format most of its work. */
  picture({ width, height, pixels }: Picture, box: Box, smooth: boolean): void {
    const { left, right, top, bottom } = paintedPart({ width, height, pixels });
    if (right === 0) return;
    const picture = {
      width: right - left,
      height: bottom - top,
      pixels: new Uint8ClampedArray(4 * (right - left) * (bottom - top)),
    };
    for (let row = top; row < bottom; row++) {
      picture.pixels.set(
        pixels.subarray(4 * (row * width + left), 4 * (row * width + right)),
        4 * (row - top) * picture.width,
      );
    }
    const [across, down] = [box.width / width, box.height / height];
    const painted = {
      x: box.x + left * across,
      y: box.y + top * down,
      width: picture.width * across,
      height: picture.height * down,
    };
    this.shapes.push({ kind: 'picture', picture, smooth, box: painted });
  }

  textWidth(text: string): number {
    return this.em * this.measure(text);
  }

  /** Shortened with an ellipsis if it is too wide. */
  fitted(text: string, width: number): string {
    const letters = Array.from(text);
    while (letters.length > 1 && this.textWidth(letters.join('')) > width) letters.splice(-2, 2, '…');
    return letters.join('');
  }

  /** Adds wrapped lines at the bottom. */
  paragraph(text: string): void {
    const room = this.width - this.em;
    const lines = [''];
    for (const word of text.split(/\s+/)) {
      const longer = `${lines[lines.length - 1]} ${word}`.trim();
      if (this.textWidth(longer) <= room) lines[lines.length - 1] = longer;
      else lines.push(this.fitted(word, room));
    }
    for (const line of lines) this.text(line, [this.em / 2, (this.height += 1.3 * this.em)], 'start');
    this.height += 0.6 * this.em;
  }
}
