import { join } from 'node:path';
import type { SimulationView } from '../../contract/tools/simulation';
import { OUTCOME_LEGEND } from '../../core/publish/figures/legends';
import { powerCsv, replicatesCsv, summaryCsv } from '../../core/publish/files/simulation-tables';
import { outcomeSlices } from '../../core/publish/pictures/outcome-slices';
import { powerCurve } from '../../core/simulation/power';
import { saveFile, saveJson } from '../system/files';
import type { Installation } from '../system/installation';
import { saveInto } from '../system/new-folder';
import { withPool } from '../system/pool';

const SLICES = 4;

/** The figures come last, so that nothing that goes wrong with them can cost the scores. */
export async function saveSimulation(
  installation: Installation,
  folder: string,
  { simulation, pictures }: SimulationView,
): Promise<void> {
  await saveJson(join(folder, 'simulation.json'), simulation);
  await saveFile(join(folder, 'summary.csv'), summaryCsv(simulation));
  await saveFile(join(folder, 'replicates.csv'), replicatesCsv(simulation));
  const curve = powerCurve(simulation);
  if (curve) await saveFile(join(folder, 'power.csv'), powerCsv(curve));
  const template = await installation.template();
  await withPool(installation, { threads: 1 }, async (pool) => {
    if (curve && curve.points.length > 1) await saveInto(folder, await pool.run('drawPower', simulation));
    for (const maps of pictures) {
      const name = `outcomes-${maps.subjects}`;
      const caption = `True positives, false negatives and false positives in the first study of ${maps.subjects} subjects.`;
      const positions = outcomeSlices(maps, SLICES);
      await saveInto(
        folder,
        await pool.run('drawMethods', { name, caption, maps, template, positions, legend: OUTCOME_LEGEND }),
      );
    }
  });
}
