// --help lists the everyday options, and --help-all lists every one.
import { Help, type Command } from 'commander';
import { SETTINGS } from '../contract/analysis/settings';

/** Headings of the study's options that most studies do without. */
export const RARE = {
  pairing: 'Pairing:',
  images: 'Grids and missing values:',
  comparisons: 'Multiple comparisons:',
  adjusting: 'Further adjustments:',
  atlas: 'Atlas:',
};
const ON_REQUEST = new Set([...Object.values(RARE), ...Object.values(SETTINGS).map(({ group }) => `${group}:`)]);

export function shortenHelp(command: Command): Command {
  let showsAll = false;
  return command
    .option('--help-all', 'List every option, including the settings of the model and the test.')
    .on('option:help-all', () => {
      showsAll = true;
      command.help();
    })
    .configureHelp({
      visibleOptions: (shown) =>
        new Help()
          .visibleOptions(shown)
          .filter(({ helpGroupHeading = '' }) => showsAll || !ON_REQUEST.has(helpGroupHeading)),
    });
}
