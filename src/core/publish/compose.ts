import type { Labelling } from '../inference/atlas';
import { findClusters, type Clustering } from '../findings/clusters';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { shownClusters, type Publication } from './publication';

export interface PublicationSource extends Omit<Publication, 'clustering' | 'atlas' | 'scatters'> {
  labelling: Labelling | null;
  /** Null if the images cannot be read. */
  study: Study | null;
  /** Stand in for the study, whose images may have been closed since. */
  scatters?: Publication['scatters'];
}

export function composePublication(
  { labelling, study, scatters, ...source }: PublicationSource,
  clustering: Clustering = findClusters(source.findings, source.rule, labelling),
): Publication {
  return {
    ...source,
    clustering,
    atlas: labelling?.atlas ?? null,
    template: source.record.atlas === null ? null : source.template,
    scatters:
      scatters ??
      (study && shownClusters({ clustering }).map(({ members }) => subjectMeans(study, source.record.design, members))),
  };
}
