// The last stage of a run: from the blocks and the test to findings and files, with as little as may be on one thread.
import type { Evidence, PlaceSet } from '../../contract/run/findings';
import { inMniSpace } from '../../contract/run/run';
import { shownClusters, type Findings } from '../../core/findings/findings';
import type { StandingEvidence } from '../../core/findings/resampling';
import type { Files } from '../../core/publish/files/run-files';
import type { Anatomy } from '../../core/publish/publication';
import type { FinishedWork } from '../../core/run/conclude';
import { allEnded } from '../system/all-ended';
import type { Pool } from '../system/pool';
import type { DrawnTest } from './test-stage';

/** The sets come largest first, so the hands are about even. */
function dealt(sets: PlaceSet[], hands: number): PlaceSet[][] {
  return Array.from({ length: Math.min(hands, sets.length) }, (_, hand) => sets.filter((_, at) => at % hands === hand));
}

interface Reporting {
  /** Null if the test was skipped. */
  drawn: DrawnTest | null;
  /** It may still be at work. */
  standing: Promise<StandingEvidence>;
  anatomy: Anatomy;
  save: (files: Files) => Promise<void>;
}

/** Saves all of a run's files but its record. */
export async function reportRun(
  pool: Pool,
  work: Omit<FinishedWork, 'tested'>,
  { drawn, standing: assessing, anatomy, save }: Reporting,
): Promise<Findings> {
  const { study, plan, analysis } = work;
  const concluding = Promise.resolve(drawn && pool.run('testMaps', drawn)).then((tested) =>
    pool.run('conclude', { ...work, tested }),
  );
  await allEnded<unknown>([concluding, assessing]);
  const [{ record, findings: run, clustering, traces }, standing] = [await concluding, await assessing];
  const brodmann = inMniSpace(record) ? anatomy.brodmann : null;
  const source = { ...run, record, labelling: analysis.labelling, brodmann };
  const clusters = shownClusters(clustering).map(({ members }): PlaceSet => ({ kind: 'cluster', members }));
  const assembling = pool.run('findingsFromMaps', { source, clustering });
  const gathering = dealt(clusters, pool.threads).map((sets) =>
    pool.run('gatherEvidence', { study, run: plan, sets, maskMeans: standing.maskMeans }),
  );
  const mapping = pool.run('runMaps', { findings: run, clustering, study, settings: plan.settings }).then(save);
  const finishing = allEnded<unknown>([assembling, ...gathering]).then(async () => {
    const evidence = (await Promise.all(gathering)).reduce<Evidence>((all, own) => ({ ...all, ...own }), {});
    const known = { ...evidence, ...standing.evidence };
    return pool.run('finishRun', { study, source, fromMaps: await assembling, known, traces, anatomy });
  });
  await allEnded<unknown>([mapping, finishing]);
  const { findings, files } = await finishing;
  await save(files);
  return findings;
}
