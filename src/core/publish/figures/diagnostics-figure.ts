import type { Trace } from '../../../contract/run/run';
import { wordsOf } from '../../analysis/resolve';
import { ruleChanged } from '../../findings/findings';
import { CHAIN_COLOURS } from '../pictures/colours';
import { traceConvergence, traceIterations, traceTitle } from '../pictures/traces';
import type { Publication } from '../publication';
import { drawCharts, type Chart } from './chart-grid';
import type { Figure, Point, Scene } from './scene';

export function diagnosticsFigure({ traces, findings: { record, rule } }: Publication): Figure[] {
  const shown = [
    ...traces.filter(({ quantity }) => quantity === 'cluster').slice(0, 4),
    ...traces.filter(({ quantity }) => quantity !== 'cluster'),
  ];
  if (shown.length === 0) return [];
  const chartOf = (scene: Scene, trace: Trace): Chart => {
    const iterations = traceIterations(trace, record.resolved.burnIn);
    const lines = trace.chains.map((chain) => chain.map((value, draw): Point => [iterations[draw], value]));
    const { rHat } = traceConvergence(trace, record.diagnostics);
    return {
      title: `${trace.quantity === 'cluster' ? 'Cluster' : 'Block'} ${trace.number}${rHat === null ? '' : `, R-hat ${rHat.toFixed(2)}`}`,
      xLabel: 'Iteration',
      yLabel: traceTitle(trace, wordsOf(record)),
      points: lines.flat(),
      plot: (place) =>
        lines.forEach((line, chain) => scene.line(line.map(place), CHAIN_COLOURS[chain % CHAIN_COLOURS.length], 0.25)),
    };
  };
  const numbering = ruleChanged(rule, record.settings)
    ? " Clusters are numbered here as under the run's own thresholds."
    : '';
  const caption = `Traces after warm-up, one colour per chain, of the first clusters' mean ${wordsOf(record).model}s and of the least settled blocks. Settled chains overlap and do not drift. Their spread is not the uncertainty of a finding.${numbering}`;
  return [
    {
      name: 'diagnostics',
      title: 'Diagnostics',
      caption,
      draw: (scene) =>
        drawCharts(
          scene,
          shown.map((trace) => chartOf(scene, trace)),
          0.7,
        ),
    },
  ];
}
