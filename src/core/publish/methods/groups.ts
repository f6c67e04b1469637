// The methods text on comparing two groups, none of which is the paper's.
import { counted } from '../../../contract/wording';
import type { RunFacts } from '../../findings/findings';
import { termsOf } from '../../findings/terms';

/** Null unless two groups are compared. */
export function groupsText(record: RunFacts): string | null {
  const { groups, subtraction } = termsOf(record);
  const { armSizes } = record.study;
  if (!groups || !armSizes) return null;
  const [first, second] = groups.map((name, group) => `${name} (${counted(armSizes[group], 'subject')})`);
  return `As an addition of the software to the published method, we asked where the correlation differed between ${first} and ${second}. ${subtraction} The model below was fitted to the difference of the groups' Fisher z in place of one correlation's z, so its correlations stand for the hyperbolic tangent of that difference. Each group's sample correlation is that of its own subjects' residuals, and the reported difference is that of these two correlations.`;
}
