// Words, cells and slices about a simulation that the window, the terminal and the files all use.
import { MODELS } from '../../contract/analysis/settings';
import { counted, listed } from '../../contract/common/wording';
import { describeEstimate, MEASURE_NAMES, scoredLabel, SIGNS, type Simulation } from '../../contract/tools/simulation';
import { RETEST_CORRELATION, simulatedQuestion } from '../../contract/tools/simulation-options';

export function describeSimulation({ options, truth, models, settings }: Simulation): string {
  const source = {
    'paper-2d': `The paper's 2D design at ${options.resolution}×${options.resolution}`,
    brain: `${counted(options.spheres, 'sphere')} of radius ${options.radius} mm in ${options.slab === null ? 'the cerebrum' : `a ${options.slab} mm slab of the cerebrum`}, at ${options.voxelSize} mm`,
    run: 'The selected voxels of a fitted run',
  }[options.design];
  const [positive, negative] = SIGNS.map((sign) => truth[sign].toLocaleString('en-US'));
  const regions =
    truth.meanCorrelation === null
      ? 'none has any correlation'
      : `${positive} correlate positively and ${negative} negatively, at a mean size of ${truth.meanCorrelation.toFixed(2)}`;
  const added = `Those are added, on Fisher's scale, to a baseline of ${options.baseline ?? 0}`;
  const compared = {
    correlation: '',
    relative: ` ${added}.`,
    trend: ` ${added} over two SDs of a normal column.`,
    groups: options.baseline
      ? ` ${added} in the second of two equal groups.`
      : ' That holds in the second of two equal groups, and the first has no correlation.',
    visits: ` ${added} at the second of two visits, whose images correlate at ${RETEST_CORRELATION}.`,
  }[simulatedQuestion(options)];
  const noise = options.smoothness > 0 ? `has a FWHM of ${counted(options.smoothness, 'voxel')}` : 'is white';
  const factor = options.noiseFactor === 1 ? '' : `, at ${options.noiseFactor} times the variance`;
  const used = MODELS.filter((model) => models[model] > 0);
  const likelihood = listed(
    used.map((model) => `the ${model} likelihood${used.length > 1 ? ` for ${models[model]} of the studies` : ''}`),
  );
  const length = settings.iterations === null ? 'run until settled' : `of ${counted(settings.iterations, 'iteration')}`;
  const fit = ` TCGP used ${likelihood}, with ${counted(settings.chains, 'chain')} ${length}.`;
  return `${source}: of ${counted(truth.voxels, 'voxel')}, ${regions}.${compared}${compared && ' Only TCGP answers this question, so no other method is scored.'} The noise ${noise}${factor}. ${counted(options.replicates, 'replicate')}, seed ${settings.seed}.${used.length > 0 ? fit : ''}`;
}

/** A row per sample size and map: its subjects, its label, then each measure of the positive and the negative sign. */
export function summaryCells({ summary }: Simulation): string[][] {
  return summary.map((row) => [
    String(row.subjects),
    scoredLabel(row),
    ...SIGNS.flatMap((sign) => MEASURE_NAMES.map((measure) => describeEstimate(row[sign][measure]))),
  ]);
}
