import { z } from 'zod';
import { findingsRuleSchema } from '../run/findings';

interface Journal {
  label: string;
  width: number;
  /** The usual value, then the least and the most that the journal takes. */
  dpi: [number, number, number];
  fontSize: [number, number, number];
}

const ANY_DPI: Journal['dpi'] = [300, 72, 1200];

export const JOURNALS = {
  'nature-double': { label: 'Nature, two columns', width: 183, dpi: ANY_DPI, fontSize: [7, 5, 7] },
  'nature-single': { label: 'Nature, one column', width: 89, dpi: ANY_DPI, fontSize: [6, 5, 7] },
  'elsevier-double': { label: 'Elsevier, full width', width: 190, dpi: [500, 300, 1200], fontSize: [7, 6, 12] },
  'elsevier-middle': {
    label: 'Elsevier, one and a half columns',
    width: 140,
    dpi: [500, 300, 1200],
    fontSize: [7, 6, 12],
  },
  'elsevier-single': { label: 'Elsevier, one column', width: 90, dpi: [500, 300, 1200], fontSize: [7, 6, 12] },
  plos: { label: 'PLOS', width: 190, dpi: [300, 300, 600], fontSize: [8, 8, 12] },
  custom: { label: 'No journal', width: 170, dpi: ANY_DPI, fontSize: [8, 4, 16] },
} satisfies Record<string, Journal>;
export type JournalName = keyof typeof JOURNALS;
export const JOURNAL_NAMES = Object.keys(JOURNALS) as JournalName[];

/** Narrower than this many font sizes, a figure's labels would collide. */
const LEAST_EMS = 30;
export const POINTS_PER_MM = 72 / 25.4;

const positions = z
  .array(z.number({ error: 'Slice positions must be numbers, in mm.' }))
  .max(24, { error: 'Give at most 24 slices per plane.' });

export const figureStyleSchema = z
  .object({
    journal: z.enum(JOURNAL_NAMES),
    /** In mm. */
    width: z.number({ error: 'The width must be a number.' }),
    dpi: z.int({ error: 'The dpi must be a whole number.' }),
    fontSize: z.number({ error: 'The font size must be a number.' }),
    /** Along x, y and z, in mm. An empty list lets the clusters choose. */
    slices: z.tuple([positions, positions, positions]),
    /** Whether captions are drawn into the figures. */
    captions: z.boolean(),
  })
  .superRefine(({ journal, width, dpi, fontSize }, context) => {
    const within = (name: string, value: number, least: number, most: number, why: string): void => {
      if (value < least || value > most)
        context.addIssue({ code: 'custom', message: `The ${name} must be from ${least} to ${most} ${why}.` });
    };
    const { label, ...limits } = JOURNALS[journal];
    within('dpi', dpi, limits.dpi[1], limits.dpi[2], `(${label})`);
    within('font size', fontSize, limits.fontSize[1], limits.fontSize[2], `pt (${label})`);
    within('width', width, Math.ceil((LEAST_EMS * fontSize) / POINTS_PER_MM), 300, 'mm at this font size');
  });
export type FigureStyle = z.infer<typeof figureStyleSchema>;

export function journalStyle(journal: JournalName = 'nature-double'): FigureStyle {
  const { width, dpi, fontSize } = JOURNALS[journal];
  return { journal, width, dpi: dpi[0], fontSize: fontSize[0], slices: [[], [], []], captions: false };
}

/** "−12, 0 24" */
export function parsePositions(text: string): number[] {
  return text
    .replaceAll('−', '-')
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
}

export const exportRequestSchema = z.object({
  run: z.int().min(1),
  rule: findingsRuleSchema,
  style: figureStyleSchema,
});

export interface ExportItem {
  kind: 'figure' | 'table' | 'methods';
  name: string;
  title: string;
}

/** One item as it will be exported: a figure as PNG, a table as cells, or paragraphs of text. */
export interface ExportPreview {
  items: ExportItem[];
  shown: ExportItem;
  text: string[];
  png: Uint8Array | null;
  cells: string[][];
  notes: string[];
}
