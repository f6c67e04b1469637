/** What the summary calls the controls that it points to. A report may be read by a user of either kind. */
export const CONTROLS = {
  window: {
    adjustGlobal: 'under Covariates on the Data screen',
    askRelative: 'the button on the Results screen',
    floor: '"At least r" under Thresholds',
    size: '"Min. size" under Thresholds',
    pip: '"PIP above" under Thresholds',
    sets: 'See the tab "Outside clusters" and the map "Corrected p".',
  },
  terminal: {
    adjustGlobal: '--adjust-global',
    askRelative: '--relative',
    floor: '--min-correlation in "tcgp export"',
    size: '--min-cluster in "tcgp export"',
    pip: '--pip-threshold in "tcgp export"',
    sets: 'See sets.csv and the map signed_log_p.',
  },
  either: {
    adjustGlobal: 'under Covariates, or --adjust-global',
    askRelative: 'on the Analysis screen, or --relative',
    floor: '"At least r" (--min-correlation)',
    size: '"Min. size" (--min-cluster)',
    pip: '"PIP above" (--pip-threshold)',
    sets: 'See the table below, sets.csv and the map "Corrected p" (signed_log_p).',
  },
};
export type Controls = (typeof CONTROLS)['window'];
