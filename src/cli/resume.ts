import { Command } from 'commander';
import { InputError } from '../contract/common/problem';
import { storedOrder, tidyFinished } from '../services/run/claim';
import { RunFolder } from '../services/run/run-folder';
import { SimulationFolder } from '../services/simulation/simulation-folder';
import type { Installation } from '../services/system/installation';
import { followRun } from './follow-run';
import { threadsOption } from './setting-options';
import { followSimulation } from './simulate';

export function resumeCommand(installation: Installation): Command {
  return new Command('resume')
    .description('Finish a run or a simulation that was interrupted.')
    .argument('<folder>', 'Its folder.')
    .addOption(threadsOption())
    .action(async (path: string, { threads }: { threads: number }) => {
      const folder = new RunFolder(path);
      const state = await folder.state();
      if (state === 'absent') {
        const simulation = new SimulationFolder(installation, path);
        if (await simulation.stopped())
          return followSimulation(installation, simulation, await simulation.storedOrder(threads));
        throw new InputError({
          file: folder.path,
          cause: 'There is no run to resume here.',
          remedy: 'Start one with "tcgp analyze".',
        });
      }
      if (state === 'finished') {
        await tidyFinished(folder);
        console.log(`The run in ${folder.path} is already finished.`);
        return;
      }
      await followRun(installation, { ...(await storedOrder(folder)), threads });
    });
}
