// What one simulated study contributes to its simulation, in a form that can be saved as it is.
import { z } from 'zod';
import { scoredLabel, simulationSchema, type SimulationView } from '../../contract/tools/simulation';
import { mean } from '../../core/numeric/arrays';
import { outcomeMap, scoreMap } from '../../core/simulation/scoring';
import { trueCorrelations, type Truth } from '../../core/simulation/truth';
import type { Analysed } from './replicate';

export const outcomeSchema = z.object({
  model: z.string().nullable(),
  warnings: z.array(z.string()),
  rows: simulationSchema.shape.replicates,
  /** Null without a true voxel. */
  meanCorrelation: z.number().nullable(),
  /** Only of a first replicate: each method's hits and errors, a byte for each voxel, in base64. */
  panels: z.array(z.object({ label: z.string(), values: z.base64() })).nullable(),
});
export type Outcome = z.infer<typeof outcomeSchema>;

/** Where finished studies are kept, by their place in the simulation. */
export interface KeptOutcomes {
  earlier: ReadonlyMap<number, Outcome>;
  keep(index: number, outcome: Outcome): Promise<void>;
}

export function outcomeOf(truth: Truth, { calls, ...rest }: Analysed, replicate: number, noiseFactor: number): Outcome {
  const { signs: real, regions } = truth;
  const correlations = trueCorrelations(truth, noiseFactor).filter(Boolean).map(Math.abs);
  const panels = (): Outcome['panels'] =>
    calls.map((call) => ({
      label: scoredLabel(call),
      values: Buffer.from(outcomeMap(real, call.signs)).toString('base64'),
    }));
  return {
    ...rest,
    rows: calls.map(({ signs, ...scored }) => ({ ...scored, replicate, ...scoreMap(real, regions, signs) })),
    meanCorrelation: correlations.length > 0 ? mean(correlations) : null,
    panels: replicate === 1 ? panels() : null,
  };
}

/** `truth` is that of the first replicate. */
export function picturesOf(outcomes: Outcome[], { mask, isMni }: Truth): SimulationView['pictures'] {
  return outcomes.flatMap(({ rows, panels }) => {
    if (!panels) return [];
    const decoded = panels.map(({ label, values }) => ({
      label,
      values: new Int8Array(Buffer.from(values, 'base64')),
    }));
    return { subjects: rows[0].subjects, mask, isMni, panels: decoded };
  });
}
