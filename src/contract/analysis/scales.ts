/** The scales at which the two modalities are compared. The map `scale` numbers them from 1, in this order. */
export const SCALE_NAMES = ['whole', 'middle', 'fine'] as const;
export type Scale = (typeof SCALE_NAMES)[number];

export const SCALES: Record<Scale, { label: string; meaning: string }> = {
  whole: { label: 'Overall level', meaning: 'the images go together as they are, broad patterns included' },
  middle: {
    label: 'Regional pattern',
    meaning: "the images go together once each person's broad patterns are taken away",
  },
  fine: { label: 'Local detail', meaning: 'the fine detail of the images goes together' },
};

/** Where the test found a set: "Local detail", or "Local detail only" if the whole scale does not confirm it too. */
export function scaleLabel({ scale, finerOnly }: { scale: Scale | null; finerOnly: boolean | null }): string {
  return scale ? `${SCALES[scale].label}${finerOnly ? ' only' : ''}` : '';
}
