import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { DEFAULT_SETTINGS } from '../../contract/analysis/settings';
import type { Evidence, FindingsRule, PlaceSet, SetEvidence } from '../../contract/run/findings';
import type { Triple } from '../../contract/study/space';
import type { Cluster } from '../../core/findings/clusters';
import {
  assembleFindings,
  lackingEvidence,
  ruleChanged as differsFrom,
  shownClusters,
  withEvidence,
} from '../../core/findings/findings';
import { keyOf } from '../../core/findings/set-key';
import { hiddenSets, type TestSet } from '../../core/findings/test-sets';
import { plottedPlace } from '../../core/publish/figures/plotted-places';
import { domainOf } from '../../core/space/domain';
import { middleOf } from '../../core/space/neighbours';
import { placesInMask } from '../../core/space/values';
import { voxelFinder } from '../../core/space/volume/grid';
import { ask } from '../bridge';
import type { MapName } from '../results/overlays';
import { useLatest } from '../use-latest';
import { useApp } from './app';
import { useProject } from './project';
import { useRuns } from './runs';

/** So that a rule that is still being typed does not set the images going. */
const EVIDENCE_DELAY_MS = 250;

export const useResults = defineStore('results', () => {
  const app = useApp();
  const project = useProject();
  const runs = useRuns();
  const atlasVersion = ref(0);
  const {
    value: view,
    problem,
    pending,
  } = useLatest(
    () => (runs.shown === null ? null : { run: runs.shown, opened: project.opened, atlas: atlasVersion.value }),
    async ({ run, opened }) => ({ ...(await ask('getResults', run)), run, key: `${opened?.folder ?? ''} ${run}` }),
  );

  const rule = shallowRef<FindingsRule>(DEFAULT_SETTINGS);
  const map = ref<MapName>('confirmed');
  /** World coordinates. The chosen cluster is the one under the cursor, so table and viewer cannot disagree. */
  const cursor = shallowRef<Triple>([0, 0, 0]);

  const labelling = computed(() =>
    view.value?.labels ? { ...view.value.labels, regionNames: new Map(view.value.labels.regionNames) } : null,
  );
  const fromMaps = computed(
    () => view.value && assembleFindings({ ...view.value, labelling: labelling.value }, rule.value),
  );
  /** What the run stored, and what has been fetched since. */
  const evidence = shallowRef<Evidence>({});
  const findings = computed(() => fromMaps.value && withEvidence(fromMaps.value, evidence.value));
  /** Without their evidence, so that its arrival redraws no map. */
  const clusters = computed((): Cluster[] => fromMaps.value?.clusters ?? []);
  /** Gives a world point's place in the mask, or −1. */
  const placeOf = computed((): ((world: Triple) => number) => {
    if (!view.value) return () => -1;
    if (view.value.mask.surface) {
      // On a surface the cursor is always at a site.
      const { count, pointOf } = domainOf(view.value.mask);
      const known = new Map(Array.from({ length: count }, (_, place) => [pointOf(place).join(), place]));
      return (world) => known.get(world.join()) ?? -1;
    }
    const [find, places] = [voxelFinder(view.value.mask.grid), placesInMask(view.value.mask)];
    return (world) => places[find(world)] ?? -1;
  });
  const cursorPlace = computed(() => placeOf.value(cursor.value));
  const chosenId = computed(() => fromMaps.value?.ids[cursorPlace.value]);
  const chosen = computed(() => findings.value?.clusters.find(({ id }) => id === chosenId.value));
  /** The place that stands for the chosen cluster in its scatter plot, where the subjects' means would mislead. */
  const plottedInstead = computed(() => {
    const place = findings.value && chosen.value?.evidence && plottedPlace(findings.value, chosen.value);
    return place ? { ...place, evidence: (evidence.value as Partial<Evidence>)[keyOf(place)] } : undefined;
  });
  /** While the table lists the atlas regions, the details are of the region under the cursor. */
  const listsRegions = ref(false);
  /** A run stores no scatter plot of a region or of the whole mask, so each is asked for as a cluster's is. */
  function plotted<Set extends { members: Int32Array }>(found: Set): Set & PlaceSet & { evidence?: SetEvidence } {
    const set = { kind: 'cluster' as const, members: found.members, parts: undefined };
    return { ...found, ...set, evidence: (evidence.value as Partial<Evidence>)[keyOf(set)] };
  }
  const chosenRegion = computed(() => {
    const label = listsRegions.value ? labelling.value?.labels[cursorPlace.value] : undefined;
    const parcel = findings.value?.parcels.find((each) => each.label === label);
    return parcel && plotted(parcel);
  });
  /** Where there is no cluster to report, the whole mask is what there is to look at. */
  const wholeMask = computed(() =>
    findings.value?.whole && shownClusters(findings.value).length === 0 ? plotted(findings.value.whole) : undefined,
  );
  const ruleChanged = computed(() => {
    const own = view.value?.record.settings;
    return own !== undefined && (differsFrom(rule.value, own) || rule.value.peakDistance !== own.peakDistance);
  });

  const fetching = useLatest(
    () => {
      if (!view.value || !findings.value) return null;
      const looked = chosenRegion.value ?? plottedInstead.value ?? chosen.value ?? wholeMask.value;
      const lacking = [...lackingEvidence(findings.value), ...(looked && !looked.evidence ? [looked] : [])];
      return lacking.length > 0 ? { run: view.value.run, key: view.value.key, lacking } : null;
    },
    async ({ run, key, lacking }) => {
      // A view into a larger array would take all of it across.
      const sets = lacking.map(({ kind, members, parts }: PlaceSet) => ({ kind, members: members.slice(), parts }));
      const fetched = await ask('getEvidence', { run, sets });
      if (fetched && key === view.value?.key) evidence.value = { ...evidence.value, ...fetched };
      return fetched;
    },
    EVIDENCE_DELAY_MS,
  );

  function choose(cluster: Cluster, point: Triple = cluster.peak): void {
    cursor.value = point;
    if (map.value === 'confirmed' && !cluster.confirmed) map.value = 'selected';
  }

  function showSet({ peak }: TestSet): void {
    cursor.value = peak;
    map.value = 'p';
  }

  /** The project keeps it, so that a later export is of the same clusters. */
  function setRule(next: FindingsRule): void {
    const run = view.value?.run;
    rule.value = next;
    if (run !== undefined) void app.attempt(() => ask('saveRule', { run, rule: next }));
  }

  function resetRule(): void {
    if (view.value) setRule({ ...view.value.record.settings });
  }

  watch(
    view,
    (next, before) => {
      if (!next || next.key === before?.key) return;
      evidence.value = next.evidence;
      rule.value = next.rule;
      map.value = next.record.settings.permutations > 0 ? 'confirmed' : 'selected';
      // Not on an unconfirmed cluster, whose plot would look like a finding.
      const first = fromMaps.value && shownClusters(fromMaps.value).at(0);
      cursor.value = first?.peak ?? (next.mask.surface ? domainOf(next.mask).pointOf(0) : middleOf(next.mask));
      const hidden = fromMaps.value && !first && hiddenSets(fromMaps.value).at(0);
      if (hidden) showSet(hidden);
    },
    { flush: 'sync' },
  );

  return {
    view,
    problem,
    pending,
    rule,
    ruleChanged,
    map,
    cursor,
    cursorPlace,
    placeOf,
    labelling,
    findings,
    resampling: fetching.pending,
    evidenceProblem: fetching.problem,
    clusters,
    chosen,
    listsRegions,
    chosenRegion,
    plottedInstead,
    wholeMask,
    choose,
    showSet,
    setRule,
    resetRule,
    pickAtlas: () => app.attempt(async () => (await ask('pickAtlas', null)) && atlasVersion.value++),
    setAtlasProbability: (least: number) =>
      app.attempt(() => ask('setAtlasProbability', least).then(() => atlasVersion.value++)),
    clearAtlas: () => app.attempt(() => ask('clearAtlas', null).then(() => atlasVersion.value++)),
  };
});
