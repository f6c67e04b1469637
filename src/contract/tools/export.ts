import { z } from 'zod';
import { findingsRuleSchema } from '../run/findings';

export const FIGURE_FORMATS = { svg: 'SVG', pdf: 'PDF', png: 'PNG', tif: 'TIFF' };
export type FigureFormat = keyof typeof FIGURE_FORMATS;

interface Journal {
  label: string;
  width: number;
  /** The usual value, then the least and the most that the journal takes. */
  dpi: [number, number, number];
  fontSize: [number, number, number];
  /** Of Figure 1 in the short set. */
  format: FigureFormat;
  panelLetters: string;
}

const NATURE = { dpi: [300, 72, 1200], format: 'pdf', panelLetters: 'abcd' } satisfies Partial<Journal>;
const ELSEVIER = {
  dpi: [500, 300, 1200],
  fontSize: [7, 6, 12],
  format: 'tif',
  panelLetters: 'ABCD',
} satisfies Partial<Journal>;

export const JOURNALS = {
  'nature-double': { ...NATURE, label: 'Nature, two columns', width: 183, fontSize: [7, 5, 7] },
  'nature-single': { ...NATURE, label: 'Nature, one column', width: 89, fontSize: [6, 5, 7] },
  'elsevier-double': { ...ELSEVIER, label: 'Elsevier, full width', width: 190 },
  'elsevier-middle': { ...ELSEVIER, label: 'Elsevier, one and a half columns', width: 140 },
  'elsevier-single': { ...ELSEVIER, label: 'Elsevier, one column', width: 90 },
  plos: { label: 'PLOS', width: 190, dpi: [300, 300, 600], fontSize: [8, 8, 12], format: 'tif', panelLetters: 'ABCD' },
  custom: {
    label: 'No journal',
    width: 170,
    dpi: NATURE.dpi,
    fontSize: [8, 4, 16],
    format: 'png',
    panelLetters: 'ABCD',
  },
} satisfies Record<string, Journal>;
export type JournalName = keyof typeof JOURNALS;
export const JOURNAL_NAMES = Object.keys(JOURNALS) as JournalName[];

export const COLOUR_MAP_NAMES = ['red-blue', 'hot-cold', 'purple-green'] as const;
export type ColourMapName = (typeof COLOUR_MAP_NAMES)[number];
export const BACKGROUNDS = ['white', 'black'] as const;

/** The panels that Figure 1 can have, in their order. */
export const PANEL_NAMES = ['map', 'slices', 'plot', 'estimates'] as const;
export type PanelName = (typeof PANEL_NAMES)[number];

/** Narrower than this many font sizes, a figure's labels would collide. */
const LEAST_EMS = 30;
export const POINTS_PER_MM = 72 / 25.4;

const positions = z
  .array(z.number({ error: 'Slice positions must be numbers, in mm.' }))
  .max(24, { error: 'Give at most 24 slices per plane.' });

const RANGE_FAULT = {
  error: 'The colour range must be two strengths from 0 to 2, the weaker first, such as 0.2, 0.8.',
};
/** A difference of two correlations can reach 2. */
const strength = z.number(RANGE_FAULT).min(0, RANGE_FAULT).max(2, RANGE_FAULT);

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
    colours: z.enum(COLOUR_MAP_NAMES),
    /** The strengths that the clusters' colours span. An empty list lets the clusters choose. */
    range: z
      .array(strength)
      .refine((ends) => ends.length === 0 || (ends.length === 2 && ends[0] < ends[1]), RANGE_FAULT),
    /** Behind the brains. Plots are always on white. */
    background: z.enum(BACKGROUNDS),
    /** An empty list lets the findings choose. */
    panels: z.array(z.enum(PANEL_NAMES, { error: `The panels must be among ${PANEL_NAMES.join(', ')}.` })),
    /** The number of the cluster that Figure 1 plots. Null takes the main finding. */
    plotted: z.int({ error: 'The plotted cluster must be given by its number.' }).nullable(),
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
  return {
    journal,
    width,
    dpi: dpi[0],
    fontSize: fontSize[0],
    slices: [[], [], []],
    captions: false,
    colours: 'red-blue',
    range: [],
    background: 'white',
    panels: [],
    plotted: null,
  };
}

/** "−12, 0 24" */
export function parsePositions(text: string): number[] {
  return text
    .replaceAll('−', '-')
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
}

/** The paper's parts and the report, or else every file in every format. */
export const FILE_SETS = ['short', 'full'] as const;
export type FileSet = (typeof FILE_SETS)[number];

export const exportRequestSchema = z.object({
  run: z.int().min(1),
  rule: findingsRuleSchema,
  style: figureStyleSchema,
  /** Absent means the full set. */
  set: z.enum(FILE_SETS).optional(),
});

export interface ExportItem {
  kind: 'figure' | 'table' | 'text';
  name: string;
  title: string;
}

/** One item as it will be exported: a figure as PNG, a table as cells, or paragraphs of text. */
export interface ExportPreview {
  items: ExportItem[];
  shown: ExportItem;
  text: string[];
  png: Uint8Array | null;
  /** Above a table, whose notes are in `text`. */
  heading: string;
  cells: string[][];
  /** What Figure 1 can show of these findings, and what it shows. */
  panels: { name: PanelName; title: string; isShown: boolean }[];
  plottable: { id: number; title: string }[];
  notes: string[];
}
