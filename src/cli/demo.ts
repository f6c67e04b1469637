import { join } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../contract/common/problem';
import { listed } from '../contract/common/wording';
import { DEMO_REGIONS, DEMO_SUBJECTS } from '../core/simulation/demo';
import { SURFACE_DEMO_REGIONS } from '../core/simulation/surface-demo';
import { designStudy } from '../services/inputs/study-source';
import { DEMO_CHOICES, DEMO_SETTINGS, writeDemoStudy, writeSurfaceDemo } from '../services/simulation/demo';
import { exists, freePath } from '../services/system/files';
import type { Installation } from '../services/system/installation';
import { followRun } from './follow-run';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';

export function demoCommand(installation: Installation): Command {
  const command = new Command('demo')
    .description('Simulate a small study with known regions, and analyse it.')
    .option('--out <folder>', 'Where to write the study and its results. (default: a new folder, tcgp-demo)')
    .option('--overwrite', 'Replace a demo that is already there.', false)
    .option('--surface', 'Simulate it on two made-up hemispheres, not in a volume.', false)
    .addOption(threadsOption());
  return addSettingOptions(command).action(
    async (options: SettingOptions & { out?: string; overwrite: boolean; surface: boolean; threads: number }) => {
      const { threads, overwrite } = options;
      const settings = settingsFrom(options, DEMO_SETTINGS);
      const folder = options.out ?? (await freePath('tcgp-demo'));
      const data = join(folder, 'data');
      if (!overwrite && (await exists(data))) {
        throw new InputError({
          file: data,
          cause: 'The demo would replace this.',
          remedy: 'Choose another folder, or add --overwrite.',
        });
      }
      const planted = (options.surface ? SURFACE_DEMO_REGIONS : DEMO_REGIONS).map(
        ({ region, correlation }) => `${region} (${correlation})`,
      );
      console.error(`Simulating ${DEMO_SUBJECTS} subjects, with correlation in ${listed(planted)}.`);
      const { subjects, surfaces } = options.surface
        ? await writeSurfaceDemo(installation, data, settings.seed)
        : { subjects: await writeDemoStudy(installation, data, settings.seed, threads), surfaces: undefined };
      await followRun(installation, {
        ...(await designStudy(installation, { subjects }, { ...DEMO_CHOICES, surface: surfaces })),
        settings,
        folder,
        threads,
        overwrite,
      });
    },
  );
}
