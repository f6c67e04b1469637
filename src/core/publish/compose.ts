import type { Labelling } from '../inference/atlas';
import { findClusters } from '../inference/clusters';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { shownClusters, type Publication } from './publication';

export interface PublicationSource extends Omit<Publication, 'clustering' | 'atlas' | 'scatters'> {
  labelling: Labelling | null;
  /** Null if the images cannot be read. */
  study: Study | null;
}

export function composePublication({ labelling, study, ...source }: PublicationSource): Publication {
  const clustering = findClusters(source.findings, source.rule, labelling);
  return {
    ...source,
    clustering,
    atlas: labelling?.atlas ?? null,
    template: source.record.atlas === null ? null : source.template,
    scatters:
      study && shownClusters({ clustering }).map(({ members }) => subjectMeans(study, source.record.design, members)),
  };
}
