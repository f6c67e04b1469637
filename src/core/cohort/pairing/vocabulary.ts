// What the parts of a path mean where imaging tools and cohorts wrote them.

/** From `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

export function spansOf(text: string, pattern: RegExp): Span[] {
  return Array.from(text.matchAll(pattern), ({ index, 0: found }) => ({ start: index, end: index + found.length }));
}

export function overlap(one: Span, other: Span): boolean {
  return one.start < other.end && other.start < one.end;
}

export function within(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'gi');
}

export const WORD = /[^-_.,+()\s/]+/g;

export const BIDS_LABEL = /sub-[a-z0-9]+/gi;
/** sub_01 and subject12, and the IDs of ADNI and of the NIMH Data Archive. */
export const OTHER_LABEL = anyOf(
  /(?<![a-z])(?:subject|subj|sub|participant)[-_ ]?\d+[a-z]?(?![a-z0-9])/,
  /(?<!\d)\d{3}_S_\d{4,5}(?!\d)/,
  /NDAR_?[a-z0-9]{8,}/,
);

/** SPM's and CAT12's tissue maps, such as c1, rp2 and s8mwp1. The short ones could also begin an ID. */
export const TISSUE_PREFIX = /^(?:s+\d{0,2})?(?:m0?)?[wr]{0,3}[pc][0-6]/;
/** The modulated ones, which could not. */
export const MODULATED_PREFIX = /(?<![a-zA-Z0-9])(?:s+\d{0,2})?m0?wr?[pc][1-3]/g;

/** Says when or how often a person was scanned. */
export const OCCASION = anyOf(
  /(?<![a-z])(?:ses|run)-[a-z0-9]+/,
  /(?<![a-z])(?:session|sess|ses|run|scan|visit|series|wave|timepoint)[-_ ]?\d+/,
  /(?<!\d)(?:19|20)\d\d[-_.]?(?:0[1-9]|1[0-2])[-_.]?(?:0[1-9]|[12]\d|3[01])(?:\d{6})?(?!\d)/,
);

/** The numbered outputs of a model in SPM, FSL or CONN. */
export const CONTRAST = anyOf(
  /(?<![a-z])[sw]{0,2}(?:con|ess|beta|spm[TF]|ResI?)_\d{4,}/,
  /(?<![a-z])(?:(?:var)?cope|[tzf]stat|template_|condition|measure|source|component)\d+|_ic\d{4}/,
);

/** Says what an image shows. */
export const IMAGE_WORD = anyOf(
  /[smzw]{0,3}(?:f?alff|reho|vmhc)(?:map)?/,
  /(?<![a-z])(?:t[12]w|t[12](?!\d)|\d+mm|fwhm_?\d+|mni\d*|bold(?:map)?|pet|f?mri|dti|asl|q?cbf|suvr|fa|gm|wm|csf)(?![a-z])/,
  /(?<![a-z])(?:mask|template|mean|struc|anat|func|rest|task|stats?|maps?|brain)(?![a-z])/,
);

/** An ID such as PET01, whose letters only happen to be one of those words. */
export const CODE = /^[A-Z]{2,3}\d+$/;

export const GROUP_WORD = /^(?:con|ctr?l|controls?|hc|nc|healthy|pat|pt|patients?|cases?|young|old)$/i;

/** Tools that number subjects by their place in a list, and where the number stands. */
export const POSITIONS = [
  { tool: 'CONN', pattern: /(?<=BETA_)Subject\d{3,}|Subject\d{3,}(?=_(?:Condition|Session|Measure|Source)\d)/g },
  { tool: "FSL's dual_regression", pattern: /(?<=dr_stage\d_)subject\d{5}/g },
  { tool: 'GIFT', pattern: /sub\d+(?=_(?:component|timecourses)_ica_)/g },
  { tool: 'fslsplit', pattern: /(?<=^|\/)vol\d{4}(?=$|\.)/g },
];

/** The tool whose numbering a path holds, if any. */
export function numberingTool(path: string): string | undefined {
  return POSITIONS.find(({ pattern }) => path.search(pattern) >= 0)?.tool;
}
