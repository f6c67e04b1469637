import { Command, Option } from 'commander';
import { InputError } from '../contract/common/problem';
import { describeStopped, MEASURES, MEASURES_NOTE, type Simulation } from '../contract/tools/simulation';
import {
  appliesTo,
  definitionOf,
  OPTION_NAMES,
  optionFlag,
  parseOptions,
  simulationHeadings,
  type OptionName,
  type SimulationOptions,
} from '../contract/tools/simulation-options';
import { describeSimulation, summaryCells } from '../core/simulation/describe';
import { powerText } from '../core/simulation/power';
import { readResults } from '../services/run/read-results';
import { saveSimulation } from '../services/simulation/save-simulation';
import type { SimulationOrder } from '../services/simulation/simulate';
import { SimulationFolder } from '../services/simulation/simulation-folder';
import { exists } from '../services/system/files';
import type { Installation } from '../services/system/installation';
import { finishedRun } from './finished-run';
import { followJob } from './follow-job';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';
import { alignedRows } from './terminal';

type Flags = SettingOptions & Partial<Record<OptionName, string>> & { fromRun?: string; out?: string; threads: number };

function optionOf(name: OptionName): Option {
  const definition = definitionOf(name);
  const choices = 'choices' in definition ? Object.keys(definition.choices) : [];
  const value = { choice: choices.join('|'), choices: 'a,b,…', integers: 'n,n,…', integer: 'number', number: 'number' };
  const among = definition.kind === 'choices' ? ` Any of ${choices.join(', ')}.` : '';
  const usual = String(definition.default ?? definition.automatic);
  const help = `${definition.label}. ${definition.help}${among} (default: ${usual})`;
  const group = definition.only ? `With --design ${definition.only}:` : 'Simulation:';
  return new Option(`${optionFlag(name)} <${value[definition.kind]}>`, help).helpGroup(group);
}

/** A flag that the design would not read is refused, since the user expects it to count. */
function optionsFrom(flags: Flags): SimulationOptions {
  const refusal = (cause: string): InputError => new InputError({ cause, remedy: 'See "tcgp simulate --help".' });
  const parsed = parseOptions({ ...flags, design: flags.design ?? (flags.fromRun === undefined ? undefined : 'run') });
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw refusal(`${optionFlag(path[0] as OptionName)} ${message}.`);
  }
  const { design } = parsed.data;
  const stray = OPTION_NAMES.find((name) => flags[name] !== undefined && !appliesTo(design, name));
  if (stray)
    throw refusal(`${optionFlag(stray)} belongs to --design ${definitionOf(stray).only ?? ''}, not ${design}.`);
  if ((design === 'run') !== (flags.fromRun !== undefined)) throw refusal('--design run and --from-run go together.');
  return parsed.data;
}

function describe(simulation: Simulation): string {
  const measures = Object.values(MEASURES);
  const cells = summaryCells(simulation);
  const headings = simulationHeadings(simulation.options);
  const tables = [headings.positive, headings.negative].map((sign, index) => {
    const start = 2 + index * measures.length;
    const rows = cells.map((row) => [...row.slice(0, 2), ...row.slice(start, start + measures.length)]);
    return `${sign}\n${alignedRows([[headings.subjects, 'Method', ...measures], ...rows])}`;
  });
  return [describeSimulation(simulation), ...tables, MEASURES_NOTE, powerText(simulation)].join('\n\n');
}

/** The first of the usual names that is free, or in which this very simulation has stopped. */
async function usualFolder(installation: Installation, order: SimulationOrder): Promise<SimulationFolder> {
  for (let number = 1; ; number++) {
    const folder = new SimulationFolder(installation, `tcgp-simulation${number === 1 ? '' : `-${number}`}`);
    if (!(await exists(folder.path)) || (await folder.holds(order))) return folder;
  }
}

export async function followSimulation(
  installation: Installation,
  folder: SimulationFolder,
  order: SimulationOrder,
): Promise<void> {
  const stopped = (await folder.holds(order)) ? await folder.stopped() : null;
  if (stopped) console.error(`${describeStopped(stopped)} Going on from there.`);
  const { simulation } = await followJob('Simulating', (control) =>
    folder.simulate(order, control, (view) => saveSimulation(installation, folder.path, view)),
  );
  for (const warning of simulation.warnings) console.error(`Warning: ${warning}`);
  console.log(`${describe(simulation)}\n\nTables and pictures are in ${folder.path}`);
}

export function simulateCommand(installation: Installation): Command {
  const command = new Command('simulate')
    .description('Score the methods on simulated studies, or estimate the power of a sample size.')
    .option('--out <folder>', 'A new folder to write. (default: tcgp-simulation, or tcgp-simulation-2 and so on)')
    .addOption(threadsOption());
  for (const name of OPTION_NAMES) command.addOption(optionOf(name));
  command.addOption(
    new Option('--from-run <folder>', 'A finished run to draw new studies from.').helpGroup('With --design run:'),
  );
  return addSettingOptions(command).action(async (flags: Flags) => {
    const [options, settings] = [optionsFrom(flags), settingsFrom(flags)];
    const source = flags.fromRun === undefined ? null : await finishedRun(flags.fromRun);
    const run = source && { ...(await readResults(source)), path: source.path };
    const order = { options, settings, run, threads: flags.threads };
    const folder =
      flags.out === undefined ? await usualFolder(installation, order) : new SimulationFolder(installation, flags.out);
    await followSimulation(installation, folder, order);
  });
}
