// A figure as plain shapes, in points from its top left corner, which each format then draws in its own way.
import type { Picture } from '../pictures/slices';
import { wrapText, type Measure } from '../wrap-text';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Point = [x: number, y: number];

type Anchor = 'start' | 'middle' | 'end';

export type Shape =
  | { kind: 'line'; points: Point[]; stroke: string; thickness: number }
  | { kind: 'area'; points: Point[]; fill: string }
  | { kind: 'dot'; at: Point; radius: number; fill: string }
  /** `at` is on the baseline. Upright text reads from the bottom up. A panel's letter is bold and a little larger. */
  | { kind: 'text'; at: Point; text: string; anchor: Anchor; fill: string; upright?: boolean; isLetter?: boolean }
  | { kind: 'picture'; box: Box; picture: Picture; smooth: boolean };

export interface Figure {
  name: string;
  title: string;
  caption: string;
  /** Whether it has no cluster to show. The report then leaves it out. */
  isEmpty?: boolean;
  /** Drawn only when it is needed. */
  draw(scene: Scene): void;
}

export const INK = '#000000';
export const PAPER = '#ffffff';
/** In font sizes: from one baseline to the next, and a panel's letter. */
export const LINE = 1.2;
export const LETTER_SIZE = 8 / 7;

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

function moved(shape: Shape, [dx, dy]: Point): Shape {
  const move = ([x, y]: Point): Point => [x + dx, y + dy];
  if (shape.kind === 'picture') return { ...shape, box: { ...shape.box, x: shape.box.x + dx, y: shape.box.y + dy } };
  return 'points' in shape ? { ...shape, points: shape.points.map(move) } : { ...shape, at: move(shape.at) };
}

/** Shapes added from the top down. Text has one size, `em`, and `measure` gives its width in that size. */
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

  text(text: string, at: Point, anchor: Anchor = 'middle', upright = false): void {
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

  wrap(text: string, width: number): string[] {
    return wrapText(text, width / this.em, this.measure);
  }

  /** One below the other, the first with its baseline at `at`. */
  lines(lines: string[], [x, y]: Point, anchor: Anchor = 'middle'): void {
    lines.forEach((line, index) => this.text(line, [x, y + index * LINE * this.em], anchor));
  }

  /** Adds a row of titles at the bottom, each wrapped to `width` about its middle. */
  titles(titles: string[], middles: number[], width: number): void {
    const wrapped = titles.map((title) => this.wrap(title, width));
    const step = LINE * this.em;
    this.height += 0.3 * this.em + step * Math.max(...wrapped.map(({ length }) => length));
    wrapped.forEach((lines, at) => this.lines(lines, [middles[at], this.height - step * (lines.length - 1)]));
  }

  /** Adds wrapped lines at the bottom. */
  paragraph(text: string): void {
    for (const line of this.wrap(text, this.width - this.em))
      this.text(line, [this.em / 2, (this.height += 1.3 * this.em)], 'start');
    this.height += 0.6 * this.em;
  }

  /** An empty scene, to be drawn on and then placed in this one. */
  part(width: number = this.width): Scene {
    return new Scene(width, this.em, this.measure);
  }

  place(part: Scene, [x, y]: Point): void {
    if (part.background !== this.background) {
      // A picture, since those lie beneath all other shapes when they are rasterised.
      const level = part.background === PAPER ? 255 : 0;
      const pixel = { width: 1, height: 1, pixels: Uint8ClampedArray.of(level, level, level, 255) };
      this.picture(pixel, { x, y, width: part.width, height: part.height }, false);
    }
    for (const shape of part.shapes) this.shapes.push(moved(shape, [x, y]));
    this.height = Math.max(this.height, y + part.height);
  }
}
