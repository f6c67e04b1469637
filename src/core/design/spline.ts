import { quantile } from '../numeric/arrays';

/** Where the four knots lie, as Harrell's "Regression Modeling Strategies" places them. */
const KNOT_SHARES = [0.05, 0.35, 0.65, 0.95];

/** The columns that, beside the values themselves, make a natural cubic spline. Null if the knots do not all differ. */
export function splineColumns(values: number[]): Float64Array[] | null {
  const knots = KNOT_SHARES.map((share) => quantile(values, share));
  if (new Set(knots).size < knots.length) return null;
  const [inner, outer] = knots.slice(-2);
  const beyond = (value: number, knot: number): number => (Math.max(0, value - knot) / (outer - knots[0])) ** 3;
  return knots
    .slice(0, -2)
    .map((knot) =>
      Float64Array.from(
        values,
        (value) =>
          beyond(value, knot) -
          ((outer - knot) * beyond(value, inner) - (inner - knot) * beyond(value, outer)) / (outer - inner),
      ),
    );
}
