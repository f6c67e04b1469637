<script setup lang="ts">
import { computed } from 'vue';
import { analysisOf } from '../../core/analysis/resolve';
import type { Findings } from '../../core/findings/findings';
import { meansOppose, type WithGroups } from '../../core/findings/group-estimates';
import type { PlottedPlace } from '../../core/publish/figures/plotted-places';
import { GROUP_INKS } from '../../core/publish/pictures/colours';

const WHY_ONE_PLACE = {
  removed: 'hold little but the global mean, which was removed',
  opposed: 'run the other way',
};

const props = defineProps<{
  findings: Findings;
  set: WithGroups & { sampleCorrelation: number };
  /** Why a typical place is plotted, if it is. */
  atOnePlace?: PlottedPlace['reason'];
}>();
const analysis = computed(() => analysisOf(props.findings.record));
</script>

<template>
  <span v-if="set.evidence?.course">The band is the 95% confidence interval.</span>
  <span v-else>
    <span v-for="({ name }, group) in analysis.question.groups" :key="name" class="mr-2"
      ><span :style="{ color: GROUP_INKS[group] }" aria-hidden="true">●</span> {{ name }}</span
    >
    <template v-if="atOnePlace">
      Each dot is a subject at a typical {{ analysis.words.place }}, since the means over the cluster
      {{ WHY_ONE_PLACE[atOnePlace] }}.
    </template>
    <template v-else>
      Each dot is a subject's mean, while r is taken at each {{ analysis.words.place }}.
      <b v-if="meansOppose(set)">Here the means run opposite to r.</b>
    </template>
  </span>
</template>
