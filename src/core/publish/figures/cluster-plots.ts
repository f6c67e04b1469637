// A cluster's plot: the scatter of its subjects, or its correlation along the question's column.
import { fixed, sentences } from '../../../contract/common/wording';
import { analysisOf, questionOf } from '../../analysis/resolve';
import { groupsOfSubjects } from '../../design/groups';
import { naming } from '../../findings/cautions';
import { shownClusters, type Findings, type FoundCluster } from '../../findings/findings';
import { fittedLine, groupLines, subjectPoints, type SubjectPoint } from '../../findings/group-estimates';
import { keyOf } from '../../findings/set-key';
import { mean, variance } from '../../numeric/arrays';
import { clusterRow, rowLabel } from '../finding-rows';
import { COLOUR_MAPS } from '../pictures/colour-maps';
import { GROUP_INKS } from '../pictures/colours';
import type { Publication } from '../publication';
import { bandPlot, drawCharts, drawKey, type Chart } from './chart-grid';
import { plottedPlace } from './plotted-places';
import type { Figure, Point, Scene } from './scene';
import { sheetsOf } from './sheets';

const PLOTS_PER_SHEET = 6;
const LEVEL_INK = '#b0b0b0';

function pointsOf({ findings, placeEvidence }: Publication, cluster: FoundCluster): SubjectPoint[] {
  const place = plottedPlace(findings, cluster);
  return subjectPoints(place ? { evidence: placeEvidence?.[keyOf(place)] } : cluster);
}

export function hasCourse({ evidence }: FoundCluster): boolean {
  return evidence?.course !== undefined;
}

/** A plot needs the images, unless the run has stored it. */
export function plottableClusters(publication: Publication): FoundCluster[] {
  return shownClusters(publication.findings).filter(
    (cluster) => hasCourse(cluster) || pointsOf(publication, cluster).length > 0,
  );
}

/** The correlation that the question sets every place against, if there is one. */
function levelOf({ record, clusters }: Findings): number | undefined {
  const at = questionOf(record.design).compared.findIndex(({ isUniform }) => isUniform);
  return clusters.at(0)?.groupCorrelations?.[at];
}

/** The line that these points would have at that correlation. */
function levelLine(findings: Findings, points: SubjectPoint[]): Point[] {
  const level = levelOf(findings);
  if (level === undefined) return [];
  const [xs, ys] = [0, 1].map((axis) => points.map(({ point }) => point[axis]));
  const slope = level * Math.sqrt(variance(ys) / variance(xs));
  return [Math.min(...xs), Math.max(...xs)].map((x) => [x, mean(ys) + slope * (x - mean(xs))]);
}

function scatterChart(
  scene: Scene,
  publication: Publication,
  cluster: FoundCluster,
  ink: string,
): Omit<Chart, 'title'> {
  const { design } = publication.findings.record;
  const points = pointsOf(publication, cluster);
  const groupOf = groupsOfSubjects(design);
  const inks = groupOf.length > 0 ? GROUP_INKS : [ink];
  const lines = groupOf.length > 0 ? groupLines(design, points) : [fittedLine(points.map(({ point }) => point))];
  const level = levelLine(publication.findings, points);
  const radius = scene.em * (points.length > 200 ? 0.1 : 0.22);
  const [xLabel, yLabel] = design.modalityNames.map((name) => `${name} (z)`);
  return {
    xLabel,
    yLabel,
    points: [...points.map(({ point }) => point), ...lines.flat(), ...level],
    plot(place) {
      if (level.length > 0) scene.line(level.map(place), LEVEL_INK, 0.2 * scene.em);
      for (const { point, subject } of points)
        scene.shapes.push({ kind: 'dot', at: place(point), radius, fill: inks[groupOf.at(subject) ?? 0] });
      lines.forEach((line, at) =>
        scene.line(line.map(place), lines.length > 1 ? inks[at] : scene.ink, 0.12 * scene.em),
      );
    },
  };
}

/** Adds the plots, with a key to the groups if there are any. */
export function drawPlots(
  scene: Scene,
  publication: Publication,
  clusters: FoundCluster[],
  aspect: number,
  columns?: number,
): void {
  const { findings, style } = publication;
  const { question, words } = analysisOf(findings.record);
  const charts = clusters.map((cluster): Chart => {
    const [title, ink] = [rowLabel(clusterRow(findings, cluster)), COLOUR_MAPS[style.colours].inks[cluster.sign]];
    const course = cluster.evidence?.course;
    if (course) return { title, xLabel: question.columns[0], yLabel: 'Sample r', ...bandPlot(scene, course, ink, 0) };
    const where = plottedPlace(findings, cluster) ? `, at a typical ${words.place}` : '';
    return { title: title + where, ...scatterChart(scene, publication, cluster, ink) };
  });
  drawCharts(scene, charts, aspect, columns);
  drawKey(
    scene,
    question.groups.map(({ name }, group) => ({ name, ink: GROUP_INKS[group] })),
  );
}

/** What the plots of these clusters show. `which` names them: "cluster 1", "each cluster". */
export function plotCaption({ findings }: Publication, clusters: FoundCluster[], which: string): string {
  const { study } = findings.record;
  const { question, words } = analysisOf(findings.record);
  if (clusters.some(hasCourse))
    return `Sample r in ${which} along ${question.columns[0]}, with its 95% confidence band.`;
  const having = (reason?: string): FoundCluster[] =>
    clusters.filter((cluster) => plottedPlace(findings, cluster)?.reason === reason);
  const adjusted = study.covariateColumns.length > question.columns.length ? ' and adjusted for the covariates' : '';
  const typical = `the ${words.place} whose r is nearest to the cluster's`;
  const [hasMeans, level] = [having().length > 0, levelOf(findings)];
  const instead = (some: FoundCluster[], why: string): string | false =>
    some.length > 0 &&
    `${hasMeans ? `For ${naming(some)}, ${typical} is shown, since the means` : "The cluster's means are not shown, since they"} ${why}.`;
  return sentences(
    `Each subject's ${hasMeans ? `mean over ${which}` : `value in ${which}, at ${typical}`}, z-scored${adjusted}, with ${question.groups.length > 0 ? "each group's least-squares line; each group is centred on its own mean" : 'the least-squares line'}.`,
    level !== undefined && `The grey line is that of the whole mask's r, ${fixed(level, 2)}.`,
    hasMeans && `The reported r is a mean over ${words.places}, and differs from the correlation of these means.`,
    instead(having('removed'), 'are close to the mean over the mask, which was adjusted for'),
    instead(
      having('opposed'),
      `go the other way: the effect holds ${words.place} by ${words.place}, and not for the cluster's average`,
    ),
  );
}

export function plotFigures(publication: Publication): Figure[] {
  return sheetsOf(plottableClusters(publication), PLOTS_PER_SHEET).map(({ sheet, range }) => ({
    name: `${sheet.some(hasCourse) ? 'course' : 'scatter'}-${range}`,
    title: `${sheet.some(hasCourse) ? 'Course' : 'Scatter'}, clusters ${range}`,
    caption: `${plotCaption(publication, sheet, 'each cluster')} The clusters were chosen from these same data, so the plots overstate the effect.`,
    draw: (scene) => drawPlots(scene, publication, sheet, 0.9),
  }));
}
