import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { DEFAULT_SETTINGS } from '../../contract/settings';
import { voxelFinder, type Triple } from '../../core/imaging/grid';
import { middleOf } from '../../core/imaging/neighbours';
import { placesInMask } from '../../core/imaging/volume';
import { findClusters, type Cluster, type ClusterRule } from '../../core/findings/clusters';
import { ruleChanged as differsFrom } from '../../core/publish/publication';
import { ask } from '../bridge';
import type { MapName } from '../results/overlays';
import { useLatest } from '../use-latest';
import { useApp } from './app';
import { useProject } from './project';
import { useRuns } from './runs';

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

  const rule = shallowRef<ClusterRule>(DEFAULT_SETTINGS);
  const map = ref<MapName>('confirmed');
  /** World coordinates. The chosen cluster is the one under the cursor, so table and viewer cannot disagree. */
  const cursor = shallowRef<Triple>([0, 0, 0]);

  const labelling = computed(() =>
    view.value?.labels ? { ...view.value.labels, regionNames: new Map(view.value.labels.regionNames) } : null,
  );
  const clustering = computed(
    () =>
      view.value &&
      findClusters(
        { ...view.value, permutations: view.value.record.settings.permutations },
        rule.value,
        labelling.value,
      ),
  );
  const clusters = computed(() => clustering.value?.clusters ?? []);
  /** Gives a world point's place in the mask, or −1. */
  const placeOf = computed((): ((world: Triple) => number) => {
    if (!view.value) return () => -1;
    const [find, places] = [voxelFinder(view.value.mask.grid), placesInMask(view.value.mask)];
    return (world) => places[find(world)] ?? -1;
  });
  const cursorPlace = computed(() => placeOf.value(cursor.value));
  const chosen = computed(
    () => clusters.value.find(({ id }) => id === clustering.value?.ids[cursorPlace.value]) ?? null,
  );
  const ruleChanged = computed(() => view.value !== null && differsFrom(rule.value, view.value.record.settings));

  function choose(cluster: Cluster): void {
    cursor.value = cluster.peak;
    if (map.value === 'confirmed' && !cluster.confirmed) map.value = 'selected';
  }

  function resetRule(): void {
    if (view.value) rule.value = view.value.record.settings;
  }

  watch(
    view,
    (next, before) => {
      if (!next || next.key === before?.key) return;
      resetRule();
      map.value = next.record.settings.permutations > 0 ? 'confirmed' : 'selected';
      cursor.value = clusters.value.at(0)?.peak ?? middleOf(next.mask);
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
    clusters,
    chosen,
    choose,
    resetRule,
    pickAtlas: () => app.attempt(async () => (await ask('pickAtlas', null)) && atlasVersion.value++),
    clearAtlas: () => app.attempt(() => ask('clearAtlas', null).then(() => atlasVersion.value++)),
  };
});
