<script setup lang="ts">
import { computed, ref } from 'vue';
import { scaleLabel } from '../../contract/analysis/scales';
import { describeInterval, describeNumber, fixed, percent } from '../../contract/common/wording';
import { wordsOf } from '../../core/analysis/resolve';
import { clusterCautions } from '../../core/findings/cautions';
import type { Findings, FoundCluster } from '../../core/findings/findings';
import { comparisonText } from '../../core/findings/overall';
import { regionTitle } from '../../core/findings/region-titles';
import ProblemNote from '../parts/ProblemNote.vue';
import { useResults } from '../stores/results';
import ClusterInfluence from './ClusterInfluence.vue';
import PlotKey from './PlotKey.vue';
import SetPlots from './SetPlots.vue';

const props = defineProps<{ findings: Findings; cluster: FoundCluster }>();
const results = useResults();
const named = ref(false);
const more = ref<HTMLElement>();

const words = computed(() => wordsOf(props.findings.record));
const influence = computed(() => props.cluster.evidence?.influence);
const ringed = computed(() =>
  named.value && influence.value ? [...influence.value.furthest.subjects, ...influence.value.weakest[1].subjects] : [],
);
const scaleText = computed(
  () => props.cluster.scale && `${scaleLabel(props.cluster)}: ${words.value.scaleMeanings[props.cluster.scale]}.`,
);
const status = computed(() =>
  props.cluster.confirmed ? 'confirmed' : props.cluster.pFwe === null ? 'not tested' : 'not confirmed',
);
</script>

<template>
  <div class="stack ga-2 h-100 set-details">
    <p>
      <strong
        >Cluster {{ cluster.id }}: <span :class="`text-${cluster.sign}`">{{ words.direction[cluster.sign] }}</span>,
        {{ status }}.</strong
      >
      <template v-if="cluster.evidence">
        Its {{ words.sample }} is {{ fixed(cluster.sampleCorrelation, 2) }} (95% CI
        {{ describeInterval(cluster.evidence.interval) }}).
      </template>
    </p>
    <ProblemNote
      v-for="cause in clusterCautions(findings, [cluster])"
      :key="cause"
      :problem="{ severity: 'warning', cause }"
    />
    <div class="d-flex ga-4 set-plot">
      <div
        v-if="cluster.regions.length > 0"
        class="scroll regions"
        tabindex="0"
        role="group"
        aria-label="Share of each region"
      >
        <div
          v-for="{ region, share, voxels } in cluster.regions"
          :key="region"
          class="region"
          :title="`${regionTitle(region)}: ${words.countPlaces(voxels)}`"
        >
          <span class="clip">{{ regionTitle(region) }}</span><span>{{ percent(share) }}</span>
          <i :class="`bg-${cluster.sign}`" :style="{ width: `${100 * share}%` }" />
        </div>
      </div>
      <SetPlots
        class="plot"
        :findings="findings"
        :set="results.plottedInstead ?? cluster"
        :sign="cluster.sign"
        :ringed="ringed"
      />
    </div>
    <p class="hint">
      <PlotKey :findings="findings" :set="cluster" :at-one-place="results.plottedInstead?.reason" />
      The same data chose the cluster, so the effect is overstated.
    </p>
    <details ref="more" @toggle="more?.scrollIntoView({ block: 'nearest' })">
      <summary class="text-primary">Peak, scale, PIP and influential subjects</summary>
      <p class="my-1">
        It covers {{ describeNumber(words.roundExtent(cluster.area ?? cluster.volume)) }}
        {{ cluster.area ? 'mm²' : 'mm³' }}, with its centre at {{ words.describePoint(cluster.center) }} and its peak at
        {{ words.describePoint(cluster.peak) }}. Its mean {{ words.model }} is {{ fixed(cluster.meanCorrelation, 2) }},
        and its mean posterior inclusion probability (PIP) is {{ fixed(cluster.pip, 2) }}. {{ scaleText }}
        {{ comparisonText(findings, cluster) }}
      </p>
      <ClusterInfluence
        v-if="influence"
        v-model="named"
        class="pb-3"
        :record="findings.record"
        :influence="influence"
      />
    </details>
  </div>
</template>

<style scoped>
.regions {
  flex: 2 1 0;
  padding-right: 0.3rem;
}
.plot {
  flex: 3 1 0;
}
.region {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 1px 0.5rem;
  margin-bottom: 0.35rem;
  font-size: 0.87rem;
}
i {
  grid-column: 1 / -1;
  min-width: 2px;
  height: 4px;
  border-radius: 2px;
}
</style>
