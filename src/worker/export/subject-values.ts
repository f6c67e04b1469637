// Each subject's own values, which name the subjects and so stay out of every other export.
import { shownClusters, type Findings } from '../../core/findings/findings';
import { toCsv } from '../../core/formats/csv';
import { mean } from '../../core/numeric/arrays';
import { inCanonicalOrder } from '../../core/space/values';
import { ownerOf } from '../../core/study/image-numbers';
import { lacks, type Presence } from '../../core/study/presence';
import { imagesByFile, inspectImages, readStudyFile } from '../inputs/study-images';

/** A row per subject and cluster: the mean of each image as it is, and after adjustment and standardisation. */
export async function subjectValues({
  findings,
  presence,
}: {
  findings: Findings;
  presence?: Presence;
}): Promise<string> {
  const {
    record: { design },
    mask,
  } = findings;
  const clusters = shownClusters(findings);
  const raw: number[][] = [];
  const inspection = await inspectImages(design);
  for (const [file, uses] of imagesByFile(design)) {
    await readStudyFile(inspection, file, uses, (image, volume) => {
      const { values } = inCanonicalOrder(volume);
      const { subject } = ownerOf(image, design.subjects.length);
      raw[image] = clusters.map(({ members }) => {
        const own = members.filter((place) => !presence || !lacks(presence, place, subject));
        return mean(Float64Array.from(own, (place) => values[mask.voxels[place]]));
      });
    });
  }
  const rows = design.subjects.flatMap(({ id }, subject) =>
    clusters.map((cluster, index) => {
      const values = [
        raw[2 * subject][index],
        raw[2 * subject + 1][index],
        ...(cluster.evidence?.points?.[subject] ?? [NaN, NaN]),
      ];
      const cells = values.map((value) => (Number.isNaN(value) ? null : Number(value.toPrecision(7))));
      return [id, cluster.id, cluster.sign, cluster.region, ...cells];
    }),
  );
  return toCsv(['id', 'cluster', 'sign', 'region', 'mean1', 'mean2', 'standardised1', 'standardised2'], rows);
}
