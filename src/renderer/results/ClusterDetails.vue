<script setup lang="ts">
import { computed } from 'vue';
import type { ResultsView } from '../../contract/views';
import { describePoint } from '../../contract/wording';
import type { Cluster } from '../../core/findings/clusters';
import { ask } from '../bridge';
import ChartFrame from '../parts/ChartFrame.vue';
import { percent } from '../parts/format';
import ProblemNote from '../parts/ProblemNote.vue';
import { useLatest } from '../use-latest';

const props = defineProps<{ view: ResultsView; run: number; cluster: Cluster }>();

const {
  value: points,
  problem,
  pending,
} = useLatest(
  () => props.cluster,
  // A view into a larger array would take all of it across.
  ({ members }) => ask('getScatter', { run: props.run, members: members.slice() }),
  120,
);
const names = computed(() => props.view.record.design.modalityNames);
const status = computed(() =>
  props.cluster.confirmed ? 'confirmed' : props.cluster.pFwe === null ? 'not tested' : 'not confirmed',
);
</script>

<template>
  <div class="stack ga-2 h-100">
    <p>
      <strong
        >Cluster {{ cluster.id }}: <span :class="`text-${cluster.sign}`">{{ cluster.sign }}</span>,
        {{ status }}.</strong
      >
      <span class="hint ml-1"
        >{{ Math.round(cluster.volume).toLocaleString('en-US') }} mm³, peak at {{ describePoint(cluster.peak) }}.</span
      >
    </p>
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
          :title="`${region}: ${voxels} voxels`"
        >
          <span class="clip">{{ region }}</span><span>{{ percent(share) }}</span>
          <i :class="`bg-${cluster.sign}`" :style="{ width: `${100 * share}%` }" />
        </div>
      </div>
      <div v-if="problem" class="plot scroll">
        <ProblemNote
          :problem="{
            ...problem,
            severity: 'note',
            cause: `The scatter of subjects needs the images. ${problem.cause}`,
          }"
        />
      </div>
      <p v-else-if="pending || !points" class="plot empty hint" role="status">Reading the subjects' images…</p>
      <ChartFrame
        v-else
        v-slot="{ x, y }"
        class="plot"
        :xs="points.map(({ values }) => values[0])"
        :ys="points.map(({ values }) => values[1])"
        :x-label="names[0]"
        :y-label="names[1]"
        :label="`Scatter of ${points.length} subjects`"
      >
        <circle
          v-for="{ id, values } in points"
          :key="id"
          :class="`text-${cluster.sign}`"
          :cx="x(values[0])"
          :cy="y(values[1])"
          :r="points.length > 200 ? 2 : 3.5"
          fill="currentColor"
          opacity="0.75"
        >
          <title>{{ id }}</title>
        </circle>
      </ChartFrame>
    </div>
    <p class="hint">
      Each dot is a subject's mean standardised value. The cluster was chosen from these same data, so the plot
      overstates the correlation.
    </p>
  </div>
</template>

<style scoped>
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
