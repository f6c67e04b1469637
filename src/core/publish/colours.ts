export type Colour = [red: number, green: number, blue: number];

/** From weak to strong. Orange against blue, each rising in lightness, reads under every colour blindness. */
export const RAMPS = {
  positive: [
    [196, 50, 10],
    [245, 135, 20],
    [255, 235, 120],
  ],
  negative: [
    [20, 80, 200],
    [40, 160, 240],
    [185, 245, 255],
  ],
  neutral: [
    [68, 1, 84],
    [33, 145, 140],
    [253, 231, 37],
  ],
} satisfies Record<string, Colour[]>;

/** From near white to dark, for a white page or a map in which every voxel has a value. */
export const DIVERGING = {
  positive: [
    [250, 240, 230],
    [240, 130, 50],
    [150, 20, 10],
  ],
  negative: [
    [235, 242, 250],
    [70, 150, 220],
    [10, 40, 130],
  ],
} satisfies Record<string, Colour[]>;

/** Okabe and Ito's colours, which stay apart under colour blindness. */
export const CHAIN_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];

/** The colour at a position from 0 to 1 along a ramp. */
export function colourAt(ramp: Colour[], position: number): Colour {
  const scaled = Math.min(1, Math.max(0, position)) * (ramp.length - 1);
  const index = Math.min(Math.floor(scaled), ramp.length - 2);
  const mix = (channel: number): number =>
    Math.round(ramp[index][channel] + (scaled - index) * (ramp[index + 1][channel] - ramp[index][channel]));
  return [mix(0), mix(1), mix(2)];
}

export function cssGradient(ramp: Colour[]): string {
  return `linear-gradient(to right, ${ramp.map((colour) => `rgb(${colour.join(' ')})`).join(', ')})`;
}
