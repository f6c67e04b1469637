<script setup lang="ts">
import { computed, ref } from 'vue';
import { scaleLabel } from '../../contract/analysis/scales';
import { describeInterval, describeNumber, fixed, percent } from '../../contract/common/wording';
import { questionOf, wordsOf } from '../../core/analysis/resolve';
import { groupsOfSubjects } from '../../core/design/groups';
import { clusterCautions } from '../../core/findings/cautions';
import type { Findings, FoundCluster } from '../../core/findings/findings';
import { describeGroups, groupLines, subjectPoints } from '../../core/findings/group-estimates';
import { regionTitle } from '../../core/findings/region-titles';
import { GROUP_INKS } from '../../core/publish/pictures/colours';
import ChartFrame from '../parts/ChartFrame.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useResults } from '../stores/results';
import ClusterInfluence from './ClusterInfluence.vue';

const props = defineProps<{ findings: Findings; cluster: FoundCluster }>();
const results = useResults();
const project = useProject();
const named = ref(false);

const design = computed(() => props.findings.record.design);
const points = computed(() => props.cluster.evidence?.points && subjectPoints(props.cluster));
const words = computed(() => wordsOf(props.findings.record));
const groups = computed(() => questionOf(design.value).groups);
const inks = computed(() => groupsOfSubjects(design.value).map((group) => GROUP_INKS[group]));
const lines = computed(() => groupLines(design.value, points.value ?? []));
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
      <template v-if="groups.length > 0"
        >Here {{ describeGroups(cluster, groups) }}, a difference of {{ fixed(cluster.sampleCorrelation, 2)
        }}{{ cluster.evidence && ` (${describeInterval(cluster.evidence.interval)})` }}.
      </template>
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
      <ChartFrame
        v-if="points"
        v-slot="{ x, y }"
        class="plot"
        :xs="points.map(({ point }) => point[0])"
        :ys="[...points.map(({ point }) => point), ...lines.flat()].map((point) => point[1])"
        :x-label="design.modalityNames[0]"
        :y-label="design.modalityNames[1]"
        :label="`Scatter of ${points.length} subjects`"
      >
        <line
          v-for="([from, to], group) in lines"
          :key="`line ${group}`"
          class="group-line"
          :x1="x(from[0])"
          :y1="y(from[1])"
          :x2="x(to[0])"
          :y2="y(to[1])"
          :style="{ stroke: GROUP_INKS[group], strokeWidth: 2 }"
        />
        <circle
          v-for="{ point, subject } in points"
          :key="subject"
          :class="[`text-${cluster.sign}`, { ringed: ringed.includes(subject) }]"
          :cx="x(point[0])"
          :cy="y(point[1])"
          :r="ringed.includes(subject) ? 5 : points.length > 200 ? 2 : 3.5"
          :fill="inks.at(subject) ?? 'currentColor'"
          opacity="0.75"
        >
          <title>{{ design.subjects[subject].id }}</title>
        </circle>
      </ChartFrame>
      <div v-else-if="results.evidenceProblem" class="plot scroll">
        <ProblemNote
          :problem="{
            ...results.evidenceProblem,
            severity: 'note',
            cause: `The scatter of subjects needs the images, as does the interval. ${results.evidenceProblem.cause}`,
          }"
          ><v-btn class="mt-1" size="small" @click="project.relink">Find the images…</v-btn></ProblemNote
        >
      </div>
      <p v-else class="plot empty hint" role="status">Reading the subjects' images…</p>
    </div>
    <p class="hint">
      <span v-for="({ name }, group) in groups" :key="name" class="mr-2"
        ><span :style="{ color: GROUP_INKS[group] }" aria-hidden="true">●</span> {{ name }}</span
      >
      Each dot is a subject's mean standardised value, while the {{ words.sample }} is taken {{ words.place }} by
      {{ words.place }}. The cluster was chosen from these same data, so the plot and the interval overstate the
      {{ words.effect }}.
    </p>
  </div>
</template>

<style scoped>
.details {
  font-size: 0.87rem;
}
.ringed {
  stroke: rgb(var(--v-theme-on-surface));
  stroke-width: 2.5;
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
