<script setup lang="ts">
import { computed } from 'vue';
import { questionOf } from '../../core/analysis/resolve';
import { groupsOfSubjects } from '../../core/design/groups';
import type { Sign } from '../../core/findings/clusters';
import type { Findings } from '../../core/findings/findings';
import { groupLines, subjectPoints, type WithGroups } from '../../core/findings/group-estimates';
import { GROUP_INKS } from '../../core/publish/pictures/colours';
import BandChart from '../parts/BandChart.vue';
import ChartFrame from '../parts/ChartFrame.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useProject } from '../stores/project';
import { useResults } from '../stores/results';

/** A cluster's or a region's course along the question's column, or else its scatter of subjects. */
const props = defineProps<{ findings: Findings; set: WithGroups; sign: Sign; ringed: number[] }>();
const [project, results] = [useProject(), useResults()];

const design = computed(() => props.findings.record.design);
const column = computed(() => questionOf(design.value).columns[0]);
const points = computed(() => props.set.evidence?.points && subjectPoints(props.set));
const inks = computed(() => groupsOfSubjects(design.value).map((group) => GROUP_INKS[group]));
const lines = computed(() => groupLines(design.value, points.value ?? []));
</script>

<template>
  <div class="d-flex plots">
    <BandChart
      v-if="set.evidence?.course"
      class="flex-1-1-0"
      :course="set.evidence.course"
      :reference="0"
      :x-label="column"
      y-label="Sample r"
      :label="`The correlation along ${column}`"
    />
    <ChartFrame
      v-else-if="points"
      v-slot="{ x, y }"
      class="flex-1-1-0"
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
        :class="[`text-${sign}`, { ringed: ringed.includes(subject) }]"
        :cx="x(point[0])"
        :cy="y(point[1])"
        :r="ringed.includes(subject) ? 5 : points.length > 200 ? 2 : 3.5"
        :fill="inks.at(subject) ?? 'currentColor'"
        opacity="0.75"
      >
        <title>{{ design.subjects[subject].id }}</title>
      </circle>
    </ChartFrame>
    <div v-else-if="results.evidenceProblem" class="flex-1-1 scroll">
      <ProblemNote
        :problem="{
          ...results.evidenceProblem,
          severity: 'note',
          cause: `The scatter of subjects needs the images, as does the confidence interval. ${results.evidenceProblem.cause}`,
        }"
        ><v-btn class="mt-1" size="small" @click="project.relink">Find the images…</v-btn></ProblemNote
      >
    </div>
    <p v-else class="flex-1-1 empty hint" role="status">Reading the subjects' images…</p>
  </div>
</template>

<style scoped>
.plots {
  min-width: 0;
}
.ringed {
  stroke: rgb(var(--v-theme-on-surface));
  stroke-width: 2.5;
}
</style>
