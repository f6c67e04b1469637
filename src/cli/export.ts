import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../contract/common/problem';
import { FLOOR_HELP, floorSchema, RULE_SETTINGS } from '../contract/run/findings';
import {
  BACKGROUNDS,
  COLOUR_MAP_NAMES,
  figureStyleSchema,
  JOURNAL_NAMES,
  journalStyle,
  PANEL_NAMES,
  parsePositions,
  type FigureStyle,
  type JournalName,
} from '../contract/tools/export';
import { Exporter } from '../services/export/export';
import { readResults } from '../services/run/read-results';
import { RunFindings } from '../services/run/run-findings';
import { freePath } from '../services/system/files';
import type { Installation } from '../services/system/installation';
import { LastStudy } from '../services/working-copy/last-study';
import { addAtlasOptions, labellingFrom, type AtlasOptions } from './atlas-options';
import { finishedRun } from './finished-run';
import { followJob } from './follow-job';
import { printFindings } from './print-findings';
import { addSettingOption, settingsFrom, type SettingOptions } from './setting-options';

interface Options
  extends
    AtlasOptions,
    Omit<SettingOptions, 'preset'>,
    Partial<Record<'width' | 'dpi' | 'fontSize' | 'plotCluster', number>>,
    Partial<Record<'sagittal' | 'coronal' | 'axial' | 'colourRange', number[]>>,
    Pick<FigureStyle, 'colours' | 'background'> {
  journal: JournalName;
  captions: boolean;
  short: boolean;
  panels?: string[];
  minCorrelation?: number;
  out?: string;
  subjectValues?: string;
}

function styleFrom({
  journal,
  width,
  dpi,
  fontSize,
  sagittal = [],
  coronal = [],
  axial = [],
  captions,
  colours,
  colourRange = [],
  background,
  panels = [],
  plotCluster,
}: Options): FigureStyle {
  const usual = journalStyle(journal);
  const style = {
    journal,
    captions,
    width: width ?? usual.width,
    dpi: dpi ?? usual.dpi,
    fontSize: fontSize ?? usual.fontSize,
    slices: [sagittal, coronal, axial],
    colours,
    range: colourRange,
    background,
    panels,
    plotted: plotCluster ?? null,
  };
  const result = figureStyleSchema.safeParse(style);
  if (result.success) return result.data;
  throw new InputError({ cause: result.error.issues[0].message, remedy: 'See "tcgp export --help".' });
}

function parseFloor(text: string): number {
  const parsed = floorSchema.safeParse(text.trim() === '' ? NaN : Number(text));
  if (parsed.success) return parsed.data;
  throw new InvalidArgumentError(`It ${parsed.error.issues[0].message}.`);
}

export function exportCommand(installation: Installation): Command {
  const command = new Command('export')
    .description("Write the paper's figure, tables and paragraphs, the report, and every other figure and table.")
    .argument('<folder>', "The run's folder.")
    .option('--out <folder>', 'A new folder to write. (default: export, or export-2 and so on, in the run)')
    .option('--short', "Write only the paper's parts and the report, with Figure 1 in the journal's format.", false)
    .addOption(
      new Option('--journal <name>', 'Sets the width, dpi and font size, and their limits.')
        .choices(JOURNAL_NAMES)
        .default(journalStyle().journal),
    )
    .option('--width <mm>', 'Width of the figures.', Number)
    .option('--dpi <number>', 'Resolution of PNG and TIFF.', Number)
    .option('--font-size <pt>', 'Size of all text in figures.', Number)
    .option(
      '--panels <names>',
      `Those of Figure 1, from ${PANEL_NAMES.join(', ')}. (default: those that suit the findings)`,
      (text) => text.split(/[\s,]+/).filter(Boolean),
    )
    .option('--plot-cluster <number>', 'The cluster that Figure 1 plots. (default: the largest)', Number)
    .addOption(
      new Option('--colours <name>', 'The colour map.').choices(COLOUR_MAP_NAMES).default(journalStyle().colours),
    )
    .option(
      '--colour-range <low,high>',
      "The strengths that the clusters' colours span. (default: fitted to them)",
      parsePositions,
    )
    .addOption(
      new Option('--background <colour>', 'Behind the brains.').choices(BACKGROUNDS).default(journalStyle().background),
    )
    .option('--sagittal <x,x,…>', 'Slices to show, in mm. (default: chosen to show the clusters)', parsePositions)
    .option('--coronal <y,y,…>', 'Likewise.', parsePositions)
    .option('--axial <z,z,…>', 'Likewise.', parsePositions)
    .option('--captions', 'Draw the captions into the figures.', false)
    .option(
      '--subject-values <file>',
      "Write each subject's values in each cluster, the whole mask and each region to this CSV file, and nothing else.",
    )
    .option('--min-correlation <r>', `The effect floor. ${FLOOR_HELP}`, parseFloor);
  for (const name of RULE_SETTINGS) addSettingOption(command, name, "the run's own");
  addAtlasOptions(command, "the run's own");

  return command.action(async (path: string, options: Options) => {
    const style = styleFrom(options);
    const folder = await finishedRun(path);
    const results = await readResults(folder);
    const { record } = results;
    const settings = settingsFrom({ ...options, preset: 'standard' }, record.settings);
    const rule = { ...settings, minCorrelation: options.minCorrelation };
    const labelling = await labellingFrom(installation, results, options);
    const studies = new LastStudy(installation);
    const exporter = new Exporter(folder, new RunFindings(installation, studies, results, labelling), rule, style);
    if (options.subjectValues !== undefined) {
      await exporter.saveSubjectValues(resolve(options.subjectValues));
      console.log(`Wrote ${resolve(options.subjectValues)}. It names subjects, so share it with care.`);
      return;
    }
    const out = resolve(options.out ?? (await freePath(join(folder.path, 'export'))));
    const { findings, notes } = await followJob('Drawing the figures, tables and report', (control) => {
      control.signal.addEventListener('abort', () => studies.clear());
      return exporter.save(options.short ? 'short' : 'full', out, control);
    });
    for (const note of notes) console.error(`Note: ${note}`);
    printFindings(findings);
    console.log(`Exported to ${out}`);
  });
}
