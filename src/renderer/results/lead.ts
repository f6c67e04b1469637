// The sentence that the Results screen begins with.
import { fixed, listed } from '../../contract/common/wording';
import { analysisOf } from '../../core/analysis/resolve';
import type { Findings } from '../../core/findings/findings';
import { isSignificant, overallOf, pEquals } from '../../core/findings/overall';

/** Two decimals cannot show an interval as narrow as this. */
const NARROW = 0.02;

/** Null for a run that has no estimate for the whole mask. */
export function wholeMaskSentence(findings: Findings): string | null {
  const overall = overallOf(findings);
  if (!overall) return null;
  const { question, words } = analysisOf(findings.record);
  const { estimate, lower, upper, p, isLevel } = overall;
  const shown = (value: number): string => fixed(value, upper - lower < NARROW ? 3 : 2);
  const figures = (...more: string[]): string =>
    `${shown(estimate)} (${[`95% CI ${shown(lower)} to ${shown(upper)}`, ...more].join(', ')})`;
  if (isLevel) {
    const evenness = isSignificant(p) ? 'is not' : 'may be';
    return `Over the whole mask, the mean r is ${figures()}${p === null ? '' : `, and r ${evenness} the same everywhere (${pEquals(p)})`}.`;
  }
  const tested = p === null ? figures() : figures(pEquals(p));
  const compared = question.compared.map(
    ({ where }, at) => `${shown(findings.whole?.groupCorrelations?.[at] ?? NaN)} ${where}`,
  );
  return compared.length === 0
    ? `Over the whole mask, the mean r is ${tested}.`
    : `Over the whole mask, the mean r is ${listed(compared)}, a ${words.symbol} of ${tested}.`;
}
