<script setup lang="ts">
import { mdiChevronDown, mdiChevronUp } from '@mdi/js';
import { computed, ref, watch } from 'vue';
import type { ResultsView } from '../../contract/window/views';
import { wordsOf } from '../../core/analysis/resolve';
import { shownClusters, sortedParcels, type Findings, type FoundCluster } from '../../core/findings/findings';
import { intervalExtent } from '../../core/findings/parcels';
import type { Peak } from '../../core/findings/peaks';
import { regionTitle } from '../../core/findings/region-titles';
import { floorNote } from '../../core/findings/summary';
import { hiddenSets } from '../../core/findings/test-sets';
import ProblemNote from '../parts/ProblemNote.vue';
import { useResults } from '../stores/results';
import ClusterRuleFields from './ClusterRuleFields.vue';
import { clusterColumns, hiddenSetColumns, parcelColumns, peakColumns } from './columns';
import FindingsTable from './FindingsTable.vue';
import IntervalMark from './IntervalMark.vue';

const props = defineProps<{ view: ResultsView; findings: Findings }>();
const results = useResults();
const hidden = computed(() => hiddenSets(props.findings));
const list = ref<'clusters' | 'sets' | 'peaks' | 'parcels'>(
  hidden.value.length > 0 && shownClusters(props.findings).length === 0 ? 'sets' : 'clusters',
);
watch(list, (shown) => (results.listsRegions = shown === 'parcels'), { immediate: true });
watch(hidden, ({ length }) => length === 0 && list.value === 'sets' && (list.value = 'clusters'));

const words = computed(() => wordsOf(props.findings.record));
/** Thresholds that differ from the run's own start in sight. */
const showsThresholds = ref(results.ruleChanged);
const floor = computed(() => floorNote(props.findings));
const signs = computed(() => [...new Set(props.findings.clusters.map(({ sign }) => sign))]);
const peaks = computed(() => props.findings.clusters.flatMap((cluster) => cluster.peaks));
const parcels = computed(() => sortedParcels(props.findings));
const extent = computed(() => intervalExtent(parcels.value));
const noLabels = computed(() => props.view.record.checks.find(({ cause }) => cause.startsWith('No AAL labels')));

const clusterOf = ({ cluster }: Peak): FoundCluster => props.findings.clusters[cluster - 1];
const isDoubtful = ({ pFwe, confirmed }: FoundCluster): boolean => pFwe !== null && !confirmed;
const describe = ({ id, sign, confirmed }: FoundCluster): string =>
  `Cluster ${id}, ${words.value.direction[sign]}, ${confirmed ? 'confirmed' : 'not confirmed'}`;
</script>

<template>
  <v-card tag="section" class="panel stack ga-2" aria-label="Findings">
    <ProblemNote v-if="view.atlasProblem" :problem="view.atlasProblem" />
    <div class="line border-b">
      <v-tabs v-model="list" class="flex-1-1" density="compact">
        <v-tab value="clusters">Clusters</v-tab>
        <v-tab v-if="hidden.length > 0" value="sets">Outside clusters ({{ hidden.length }})</v-tab>
        <v-tab value="peaks">Peaks</v-tab>
        <v-tab v-if="parcels.length > 0" value="parcels">Atlas regions</v-tab>
      </v-tabs>
      <v-btn v-if="!view.labels" size="small" variant="text" :title="noLabels?.cause" @click="results.pickAtlas"
        >Add an atlas…</v-btn
      >
      <v-progress-circular
        v-if="results.resampling"
        indeterminate
        size="16"
        width="2"
        aria-label="Working out the confidence intervals"
      />
      <v-btn
        size="small"
        variant="text"
        :color="results.ruleChanged ? 'primary' : undefined"
        :append-icon="showsThresholds ? mdiChevronUp : mdiChevronDown"
        :aria-expanded="showsThresholds"
        @click="showsThresholds = !showsThresholds"
        >{{ results.ruleChanged ? 'Thresholds (changed)' : 'Thresholds' }}</v-btn
      >
    </div>
    <ClusterRuleFields v-if="showsThresholds" class="my-1" />
    <FindingsTable
      v-if="list === 'parcels'"
      class="table"
      label="Atlas regions"
      :rows="parcels"
      :columns="parcelColumns(findings)"
      :chosen="parcels.find(({ label }) => label === results.labelling?.labels[results.cursorPlace])"
      :describe="({ region }) => regionTitle(region)"
      @choose="results.cursor = $event.peak"
    >
      <template #picture="{ row }">
        <IntervalMark :value="row.sampleCorrelation" :interval="row.evidence?.interval" :extent="extent" />
      </template>
    </FindingsTable>
    <FindingsTable
      v-else-if="list === 'sets'"
      class="table"
      label="Outside clusters"
      :rows="hidden"
      :columns="hiddenSetColumns(findings)"
      :chosen="hidden.find(({ members }) => members.includes(results.cursorPlace))"
      :describe="({ id, sign }) => `Set ${id}, ${words.direction[sign]}`"
      @choose="results.showSet($event)"
    >
      <template #mark="{ row }">
        <span :class="`text-${row.sign}`">●</span>
      </template>
    </FindingsTable>
    <p v-else-if="findings.clusters.length === 0" class="hint">There are no {{ list }} at these thresholds.</p>
    <FindingsTable
      v-else-if="list === 'peaks'"
      class="table"
      label="Peaks"
      :rows="peaks"
      :columns="peakColumns(findings)"
      :chosen="peaks.find(({ place }) => place === results.cursorPlace)"
      :describe="(peak) => `Peak at ${words.describePoint(peak.point)}. ${describe(clusterOf(peak))}`"
      :is-doubtful="(peak) => isDoubtful(clusterOf(peak))"
      @choose="results.choose(clusterOf($event), $event.point)"
    >
      <template #mark="{ row }">
        <span :class="`text-${clusterOf(row).sign}`">{{ clusterOf(row).confirmed ? '●' : '○' }}</span>
      </template>
    </FindingsTable>
    <FindingsTable
      v-else
      class="table"
      label="Clusters"
      :rows="findings.clusters"
      :columns="clusterColumns(findings)"
      :chosen="results.chosen"
      :describe="describe"
      :is-doubtful="isDoubtful"
      @choose="results.choose($event)"
    >
      <template #mark="{ row }">
        <span :class="`text-${row.sign}`">{{ row.confirmed ? '●' : '○' }}</span>
      </template>
      <template #legend>
        <span v-for="sign in signs" :key="sign" class="mr-2"
          ><span :class="`text-${sign}`">●</span>&nbsp;{{ words.shortDirection[sign] }}</span
        >
        <span v-if="findings.clusters.some(({ confirmed }) => !confirmed)" class="mr-2 text-no-wrap"
          >○ not confirmed</span
        >
      </template>
    </FindingsTable>
    <p v-if="floor" class="hint">{{ floor }}</p>
    <ProblemNote
      v-if="results.evidenceProblem && list === 'parcels'"
      :problem="{
        ...results.evidenceProblem,
        severity: 'note',
        cause: `Confidence intervals need the images. ${results.evidenceProblem.cause}`,
      }"
    />
  </v-card>
</template>

<style scoped>
.panel {
  padding-block: 0.2rem 0.5rem;
}
.v-tab {
  min-width: 0;
  padding-inline: 0.6rem;
}
.table {
  flex: 0 1 auto;
  min-height: 3.8rem;
  margin: -0.5rem -0.4rem 0;
}
</style>
