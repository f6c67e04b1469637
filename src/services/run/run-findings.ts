import { toOutcome, type Problem } from '../../contract/common/problem';
import type { Evidence, FindingsRule, PlaceSet } from '../../contract/run/findings';
import { inMniSpace } from '../../contract/run/run';
import type { Volume } from '../../contract/study/space';
import {
  assembleFindings,
  lackingEvidence,
  shownClusters,
  withEvidence,
  type Findings,
} from '../../core/findings/findings';
import { keyOf } from '../../core/findings/set-key';
import type { Labelling } from '../../core/space/atlas/atlas';
import type { Study } from '../../core/study/study';
import type { Installation } from '../system/installation';
import { withPool, type Pool } from '../system/pool';
import type { LastStudy } from '../working-copy/last-study';
import type { StoredResults } from './read-results';
import { requireUnchanged } from './run-folder';

/** A finished run's findings under any rule. The images are read only for sets that it has not met before. */
export class RunFindings {
  /** What the run stored, and what has been worked out since. */
  readonly evidence: Evidence;
  private gathering: Promise<unknown> = Promise.resolve();
  private readonly retried = new Set<string>();
  private latest: { rule: string; findings: Findings } | null = null;

  constructor(
    readonly installation: Installation,
    private readonly studies: LastStudy,
    readonly results: StoredResults,
    readonly labelling: Labelling | null,
  ) {
    this.evidence = { ...results.evidence };
  }

  async brodmann(): Promise<Volume | null> {
    return inMniSpace(this.results.record) ? this.installation.brodmann() : null;
  }

  /** Refuses images that are not those of the run. */
  withImages<Value>(work: (study: Study, pool: Pool) => Promise<Value>): Promise<Value> {
    const { design, inputs } = this.results.record;
    return this.studies.hold(design, (loaded) => {
      requireUnchanged(loaded.inputs, inputs);
      return withPool(this.installation, { threads: 1 }, (pool) => work(loaded.study, pool));
    });
  }

  private async gather(lacking: PlaceSet[]): Promise<void> {
    const { design, settings } = this.results.record;
    if (lacking.length === 0) return;
    const gathered = await this.withImages((study, pool) =>
      pool.run('gatherEvidence', { study, run: { design, settings }, sets: lacking }),
    );
    Object.assign(this.evidence, gathered);
  }

  async evidenceFor(sets: PlaceSet[]): Promise<Evidence> {
    // In turn, so that no set is worked out twice.
    const turn = this.gathering.then(() => this.gather(sets.filter((set) => !(keyOf(set) in this.evidence))));
    this.gathering = turn.catch(() => undefined);
    if (sets.length > 0) await turn;
    return Object.fromEntries(sets.map(keyOf).map((key) => [key, this.evidence[key]]));
  }

  /** Earlier releases stored no reanalyses. Without the images, such a run keeps what it has. */
  private async addReanalyses(findings: Findings): Promise<void> {
    const lacking = shownClusters(withEvidence(findings, this.evidence)).filter(
      ({ key, evidence }) => evidence && !evidence.reanalyses && !this.retried.has(key),
    );
    for (const { key } of lacking) this.retried.add(key);
    await toOutcome(() => this.gather(lacking.map(({ kind, members }) => ({ kind, members }))));
  }

  /** If the images cannot be read, the findings lack what needs them, and `problem` says why. */
  async under(rule: FindingsRule): Promise<{ findings: Findings; problem: Problem | null }> {
    const source = { ...this.results, labelling: this.labelling, brodmann: await this.brodmann() };
    const key = JSON.stringify(rule);
    if (this.latest?.rule !== key) this.latest = { rule: key, findings: assembleFindings(source, rule) };
    const { findings } = this.latest;
    const outcome = await toOutcome(() => this.evidenceFor(lackingEvidence(findings)));
    await this.addReanalyses(findings);
    return { findings: withEvidence(findings, this.evidence), problem: outcome.ok ? null : outcome.problem };
  }
}
