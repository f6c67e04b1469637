import { rmdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../contract/problem';
import { MEASURES, MEASURES_NOTE, type Simulation } from '../contract/simulation';
import {
  appliesTo,
  definitionOf,
  OPTION_NAMES,
  optionFlag,
  parseOptions,
  type OptionName,
  type SimulationOptions,
} from '../contract/simulation-options';
import { describeSimulation, summaryCells } from '../core/simulation/describe';
import { freePath, makeFolder } from '../main/services/files';
import type { Installation } from '../main/services/installation';
import { requireEmpty } from '../main/services/new-folder';
import { readResults } from '../main/services/run/read-results';
import { saveSimulation } from '../main/services/simulation/save-simulation';
import { simulate } from '../main/services/simulation/simulate';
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
  const tables = ['Positive', 'Negative'].map((sign, index) => {
    const start = 2 + index * measures.length;
    const rows = cells.map((row) => [...row.slice(0, 2), ...row.slice(start, start + measures.length)]);
    return `${sign} correlation\n${alignedRows([['Subjects', 'Method', ...measures], ...rows])}`;
  });
  return [describeSimulation(simulation), ...tables, MEASURES_NOTE].join('\n\n');
}

export function simulateCommand(installation: Installation): Command {
  const command = new Command('simulate')
    .description('Score the methods on simulated studies, or estimate the power of a sample size.')
    .option('--out <folder>', 'A new folder to write. (default: tcgp-simulation, or tcgp-simulation-2 and so on)')
    .addOption(threadsOption());
  for (const name of OPTION_NAMES) command.addOption(optionOf(name));
  command.addOption(
    new Option('--from-run <folder>', 'A finished run of the joint model to draw new studies from.').helpGroup(
      'With --design run:',
    ),
  );
  return addSettingOptions(command).action(async (flags: Flags) => {
    const [options, settings] = [optionsFrom(flags), settingsFrom(flags)];
    const source = flags.fromRun === undefined ? null : await finishedRun(flags.fromRun);
    const run = source && { ...(await readResults(source)), path: source.path };
    const folder = resolve(flags.out ?? (await freePath('tcgp-simulation')));
    // Made first, so that a place that cannot be written is found before the work and not after it.
    await requireEmpty(folder);
    await makeFolder(folder);
    const view = await followJob('Simulating', (control) =>
      simulate(installation, { options, settings, run, threads: flags.threads }, control),
    ).catch(async (error: unknown) => {
      await rmdir(folder).catch(() => undefined);
      throw error;
    });
    for (const warning of view.simulation.warnings) console.error(`Warning: ${warning}`);
    console.log(describe(view.simulation));
    await saveSimulation(installation, folder, view);
    console.log(`\nTables and pictures are in ${folder}`);
  });
}
