// A simulation that can be stopped and taken up again. Until it is done, its folder holds its plan and finished studies.
import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { settingsSchema } from '../../contract/analysis/settings';
import type { JobControl } from '../../contract/common/jobs';
import { InputError } from '../../contract/common/problem';
import {
  SIMULATION_FORMAT_VERSION,
  type SimulationView,
  type StoppedSimulation,
} from '../../contract/tools/simulation';
import { simulationOptionsSchema } from '../../contract/tools/simulation-options';
import { engineOf } from '../run/engine';
import { withLock, type Lock } from '../run/lock';
import { readResults } from '../run/read-results';
import { RunFolder } from '../run/run-folder';
import { removeEmptyFolder, removeFolder } from '../system/busy-files';
import { exists, readStored, saveJson } from '../system/files';
import type { Installation } from '../system/installation';
import { requireEmpty } from '../system/new-folder';
import { outcomeSchema, type KeptOutcomes, type Outcome } from './outcome';
import { sampleSizes, simulate, type SimulationOrder } from './simulate';

/** Long enough for a simulation that has just been cancelled to let go of the folder. */
const PATIENCE_MS = 3000;

const planSchema = z.object({
  formatVersion: z.literal(SIMULATION_FORMAT_VERSION),
  options: simulationOptionsSchema,
  settings: settingsSchema,
  /** The run that the studies are drawn from, and a checksum of what is taken from it. */
  run: z.object({ path: z.string(), digest: z.string() }).nullable(),
  studies: z.int(),
});
type Plan = z.infer<typeof planSchema>;

const partSchema = z.object({ of: z.string(), outcome: outcomeSchema });

function digestOf(...parts: (string | Float32Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

function planOf(order: SimulationOrder): Plan {
  const { options, settings, run } = order;
  return planSchema.parse({
    formatVersion: SIMULATION_FORMAT_VERSION,
    options,
    settings,
    run: run && { path: run.path, digest: digestOf(JSON.stringify(run.record.settings), run.maps.correlation_mean) },
    studies: sampleSizes(order).length * options.replicates,
  });
}

/** The same for a source run that has only moved. */
function essence({ options, settings, run }: Plan): string {
  return JSON.stringify([options, settings, run?.digest]);
}

export class SimulationFolder {
  readonly path: string;
  private readonly parts: string;
  private readonly planFile: string;

  constructor(
    private readonly installation: Installation,
    path: string,
  ) {
    this.path = resolve(path);
    this.parts = join(this.path, 'unfinished');
    this.planFile = join(this.parts, 'plan.json');
  }

  /** Null if no simulation has stopped here. */
  async stopped(): Promise<StoppedSimulation | null> {
    const plan = await this.readPlan();
    if (!plan) return null;
    const { options, settings, studies } = plan;
    return { options, settings, studies, finished: (await this.readOutcomes(plan)).size };
  }

  /** Whether the simulation that stopped here is this one. */
  async holds(order: SimulationOrder): Promise<boolean> {
    const plan = await this.readPlan().catch(() => null);
    return plan !== null && essence(plan) === essence(planOf(order));
  }

  async storedOrder(threads: number): Promise<SimulationOrder> {
    const plan = await readStored(this.planFile, planSchema, SIMULATION_FORMAT_VERSION);
    const run = plan.run && { ...(await readResults(new RunFolder(plan.run.path))), path: plan.run.path };
    const order = { options: plan.options, settings: plan.settings, run, threads };
    if (await this.holds(order)) return order;
    const cause = 'The run that this simulation draws from has been replaced.';
    throw new InputError({ file: run?.path, cause, remedy: 'Put it back, or start a new simulation.' });
  }

  /** Starts the simulation, or goes on with it. Its studies are kept until `finish` has put the result somewhere. */
  async simulate(
    order: SimulationOrder,
    control: JobControl,
    finish: (view: SimulationView) => unknown,
  ): Promise<SimulationView> {
    const plan = planOf(order);
    // Saved first, so that a place that cannot be written is found before the work and not after it.
    if (!(await exists(this.planFile))) {
      await requireEmpty(this.path);
      await saveJson(this.planFile, plan);
    }
    const work = async (lock: Lock): Promise<SimulationView> => {
      if (!(await this.holds(order)) && (await this.partNumbers()).length > 0) {
        const cause = 'A simulation with other options has stopped here.';
        const remedy = 'Finish it with "tcgp resume", or name a new folder.';
        throw new InputError({ file: this.path, cause, remedy });
      }
      await saveJson(this.planFile, plan);
      try {
        const view = await simulate(this.installation, order, control, await this.kept(plan, lock));
        await finish(view);
        await removeFolder(this.parts).catch(() => undefined);
        return view;
      } catch (error) {
        if ((await this.partNumbers()).length === 0) await removeFolder(this.parts).catch(() => undefined);
        throw error;
      }
    };
    return withLock(this.path, work, { patienceMs: PATIENCE_MS }).finally(() =>
      removeEmptyFolder(this.path).catch(() => undefined),
    );
  }

  private async readPlan(): Promise<Plan | null> {
    return (await exists(this.planFile)) ? readStored(this.planFile, planSchema, SIMULATION_FORMAT_VERSION) : null;
  }

  private partFile(index: number): string {
    return join(this.parts, `study-${index}.json`);
  }

  private async partNumbers(): Promise<number[]> {
    const names = await readdir(this.parts).catch(() => []);
    return names.flatMap((name) => /^study-(\d+)\.json$/.exec(name)?.[1] ?? []).map(Number);
  }

  /** A simulation scores the software itself, so a study that another build analysed does not count. */
  private async stampOf(plan: Plan): Promise<string> {
    return digestOf(essence(plan), await engineOf(this.installation));
  }

  /** One that is damaged is left out, and so is drawn again. */
  private async readOutcomes(plan: Plan): Promise<Map<number, Outcome>> {
    const stamp = await this.stampOf(plan);
    const outcomes = new Map<number, Outcome>();
    for (const index of await this.partNumbers()) {
      const part = await readStored(this.partFile(index), partSchema).catch(() => null);
      if (part?.of === stamp && index < plan.studies) outcomes.set(index, part.outcome);
    }
    return outcomes;
  }

  private async kept(plan: Plan, lock: Lock): Promise<KeptOutcomes> {
    const of = await this.stampOf(plan);
    return {
      earlier: await this.readOutcomes(plan),
      keep: async (index, outcome) => {
        await lock.require();
        await saveJson(this.partFile(index), { of, outcome });
      },
    };
  }
}
