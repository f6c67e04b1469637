import type { Trace } from '../../../contract/run/run';
import { analysisOf, wordsOf } from '../../analysis/resolve';
import { groupsOfSubjects } from '../../design/groups';
import { ruleChanged, shownClusters } from '../../findings/findings';
import { groupLines, subjectPoints } from '../../findings/group-estimates';
import { CHAIN_COLOURS, GROUP_INKS, SIGN_INKS } from '../pictures/colours';
import { traceConvergence, traceIterations, traceTitle } from '../pictures/traces';
import type { Publication } from '../publication';
import { clusterTitle, sheetsOf } from './brain-figures';
import { bandPlot, drawCharts, type Chart } from './chart-grid';
import type { Figure, Point, Scene } from './scene';

const SCATTERS_PER_SHEET = 6;

function drawKey(scene: Scene, names: string[]): void {
  const { em, width } = scene;
  const y = scene.height + em;
  names.forEach((name, group) => {
    const label = scene.fitted(name, width / 2 - 3 * em);
    const x = group === 0 ? width / 2 - 2 * em - scene.textWidth(label) : width / 2 + em;
    scene.shapes.push({ kind: 'dot', at: [x, y - 0.3 * em], radius: 0.3 * em, fill: GROUP_INKS[group] });
    scene.text(label, [x + 0.7 * em, y], 'start');
  });
  scene.height = y + 0.7 * em;
}

export function scatterFigures({ findings }: Publication): Figure[] {
  const { design, study } = findings.record;
  const { question, words } = analysisOf(findings.record);
  const names = question.groups.map(({ name }) => name);
  const groupOf = groupsOfSubjects(design);
  const lined = names.length > 0 ? ' Each group is centred on its own mean, and has its own least-squares line.' : '';
  const adjusted = study.covariateColumns.length > question.columns.length ? ', adjusted for the covariates,' : '';
  const clusters = shownClusters(findings).filter(({ evidence }) => evidence?.points && !evidence.course);
  return sheetsOf(clusters, SCATTERS_PER_SHEET).map(({ sheet, range }) => ({
    name: `scatter-${range}`,
    title: `Scatter, clusters ${range}`,
    caption: `Each dot is one subject's mean, over the cluster, of the images${adjusted} in units of each ${words.place}'s SD across subjects.${lined} The clusters were chosen from these same data, so the plots overstate the ${words.effect} and are for illustration only. A cluster's ${words.sample} is taken ${words.place} by ${words.place}, and is not that of these means.`,
    draw(scene) {
      drawCharts(
        scene,
        sheet.map((cluster): Chart => {
          const points = subjectPoints(cluster);
          const lines = groupLines(design, points);
          const radius = scene.em * (points.length > 200 ? 0.1 : 0.22);
          return {
            title: clusterTitle(cluster),
            xLabel: design.modalityNames[0],
            yLabel: design.modalityNames[1],
            points: [...points.map(({ point }) => point), ...lines.flat()],
            plot(place) {
              lines.forEach((line, group) => scene.line(line.map(place), GROUP_INKS[group], 0.12 * scene.em));
              scene.shapes.push(
                ...points.map(
                  ({ point, subject }) =>
                    ({
                      kind: 'dot',
                      at: place(point),
                      radius,
                      fill: names.length > 0 ? GROUP_INKS[groupOf[subject]] : SIGN_INKS[cluster.sign],
                    }) as const,
                ),
              );
            },
          };
        }),
        0.9,
      );
      if (names.length > 0) drawKey(scene, names);
    },
  }));
}

/** For a question that has them, each cluster's correlation along the column. */
export function courseFigures({ findings }: Publication): Figure[] {
  const { design } = findings.record;
  const { question, words } = analysisOf(findings.record);
  const clusters = shownClusters(findings).filter(({ evidence }) => evidence?.course);
  return sheetsOf(clusters, SCATTERS_PER_SHEET).map(({ sheet, range }) => ({
    name: `course-${range}`,
    title: `Course, clusters ${range}`,
    caption: `The sample correlation of ${design.modalityNames.join(' and ')} along ${question.columns[0]}, as a mean over each cluster's ${words.places}, with its 95% confidence band. The clusters were chosen from these same data, so the plots overstate the ${words.sample}.`,
    draw(scene) {
      const charts = sheet.map((cluster) => ({
        title: clusterTitle(cluster),
        xLabel: question.columns[0],
        yLabel: 'Sample r',
        ...bandPlot(scene, cluster.evidence?.course ?? [], SIGN_INKS[cluster.sign], 0),
      }));
      drawCharts(scene, charts, 0.9);
    },
  }));
}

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
