<script setup lang="ts">
import { computed, ref } from 'vue';
import { scaleLabel } from '../../contract/analysis/scales';
import { describeNumber, fixed, percent } from '../../contract/common/wording';
import { wordsOf } from '../../core/analysis/resolve';
import { clusterCautions } from '../../core/findings/cautions';
import type { Findings, FoundCluster } from '../../core/findings/findings';
import { comparisonText } from '../../core/findings/overall';
import { regionTitle } from '../../core/findings/region-titles';
import ProblemNote from '../parts/ProblemNote.vue';
import ClusterInfluence from './ClusterInfluence.vue';
import PlotKey from './PlotKey.vue';
import SetPlots from './SetPlots.vue';

const props = defineProps<{ findings: Findings; cluster: FoundCluster }>();
const named = ref(false);

const words = computed(() => wordsOf(props.findings.record));
const influence = computed(() => props.cluster.evidence?.influence);
const ringed = computed(() =>
  named.value && influence.value ? [...influence.value.furthest.subjects, ...influence.value.weakest[1].subjects] : [],
);
const status = computed(() =>
  props.cluster.confirmed ? 'confirmed' : props.cluster.pFwe === null ? 'not tested' : 'not confirmed',
);
</script>

<template>
  <div class="stack ga-2 h-100 details">
    <p>
      <strong
        >Cluster {{ cluster.id }}: <span :class="`text-${cluster.sign}`">{{ words.direction[cluster.sign] }}</span>,
        {{ status }}.</strong
      >
      {{ describeNumber(words.roundExtent(cluster.area ?? cluster.volume)) }} {{ cluster.area ? 'mm²' : 'mm³' }}, centre
      at {{ words.describePoint(cluster.center) }}, peak at {{ words.describePoint(cluster.peak) }}.
      {{ words.modelTitle }} {{ fixed(cluster.meanCorrelation, 2) }}, PIP {{ fixed(cluster.pip, 2) }}.
      {{ comparisonText(findings, cluster) }}
      <template v-if="cluster.scale">{{ scaleLabel(cluster) }}: {{ words.scaleMeanings[cluster.scale] }}.</template>
    </p>
    <ProblemNote
      v-for="cause in clusterCautions(findings, [cluster])"
      :key="cause"
      :problem="{ severity: 'warning', cause }"
    />
    <ClusterInfluence v-if="influence" v-model="named" :record="findings.record" :influence="influence" />
    <div class="halves">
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
      <SetPlots class="plot" :findings="findings" :set="cluster" :sign="cluster.sign" :ringed="ringed" />
    </div>
    <p class="hint">
      <PlotKey :findings="findings" :set="cluster" />
      The cluster was chosen from these same data, so the plot and the interval overstate the {{ words.sample }}.
    </p>
  </div>
</template>

<style scoped>
.details {
  font-size: 0.87rem;
}
.halves {
  display: flex;
  flex: 1 1 9rem;
  gap: 1rem;
  min-height: 9rem;
  max-height: 26rem;
}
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
