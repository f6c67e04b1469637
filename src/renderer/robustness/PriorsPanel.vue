<script setup lang="ts">
import { computed, ref } from 'vue';
import { wordsOf } from '../../core/analysis/resolve';
import { describeRefitted, isSteady, summariseRobustness } from '../../core/robustness/describe';
import { ask } from '../bridge';
import JobProgress from '../parts/JobProgress.vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { useResults } from '../stores/results';
import { useRobustness } from '../stores/robustness';
import { useLatest } from '../use-latest';
import FollowedCluster from './FollowedCluster.vue';

const CLUSTERS_AT_A_TIME = 20;

const props = defineProps<{ run: number }>();
const app = useApp();
const work = useRobustness();
const results = useResults();
const words = computed(() => results.view && wordsOf(results.view.record));
const {
  value: saved,
  problem,
  pending,
} = useLatest(
  () => ({ run: props.run, refitting: work.refitting }),
  ({ run }) => ask('getRobustness', run),
);
const shownCount = ref(CLUSTERS_AT_A_TIME);
const clusters = computed(() => saved.value?.clusters ?? []);
</script>

<template>
  <div class="stack">
    <v-card class="panel stack">
      <div class="line ga-4">
        <div class="flex-1-1 stack ga-1 path">
          <h1>Do the clusters depend on the prior?</h1>
          <p class="hint">
            Run {{ run }} is fitted again under priors a step either side of its own, and once with another seed for
            comparison. The run itself is not changed.
          </p>
        </div>
        <v-btn v-if="saved" @click="app.attempt(() => ask('showRobustness', run))">Show the CSV file</v-btn>
        <v-btn
          :color="saved ? undefined : 'primary'"
          :variant="saved ? 'tonal' : 'flat'"
          :disabled="pending || work.refitting !== null"
          @click="work.assess(run)"
        >
          {{ saved ? 'Check again' : 'Check robustness' }}
        </v-btn>
      </div>
      <JobProgress name="robustness" :label="`Checking run ${work.refitting}`" />
      <ProblemNote v-if="problem" :problem="problem" />
      <ProblemNote
        v-if="saved"
        :problem="{ severity: clusters.every(isSteady) ? 'note' : 'warning', cause: summariseRobustness(saved) }"
      />
    </v-card>
    <template v-if="saved && words && clusters.length > 0">
      <FollowedCluster
        v-for="cluster in clusters.slice(0, shownCount)"
        :key="cluster.id"
        :robustness="saved"
        :cluster="cluster"
        :words="words"
      />
      <v-btn v-if="clusters.length > shownCount" class="align-self-start" @click="shownCount += CLUSTERS_AT_A_TIME">
        Show more of the {{ clusters.length }} clusters
      </v-btn>
      <p class="hint">{{ describeRefitted(saved) }}</p>
    </template>
  </div>
</template>
