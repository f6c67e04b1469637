<script setup lang="ts">
import { ref } from 'vue';
import { listed } from '../../contract/common/wording';
import type { Census } from '../../contract/study/census';
import { countsOf, describeAbsence, describeCount } from '../../core/cohort/census';

/** A run's record lists any more. */
const MOST_NAMED = 2000;

defineProps<{ census: Census }>();
const open = ref(false);
</script>

<template>
  <v-btn size="small" variant="text" color="primary" title="What is left out, and why" @click="open = true">{{
    describeCount(census.subjects)
  }}</v-btn>
  <v-dialog v-model="open" max-width="680" aria-label="What was found">
    <v-card class="panel stack ga-4">
      <h2>What was found</h2>
      <table class="grid-table">
        <thead>
          <tr>
            <td />
            <th v-for="title in ['Found', 'Analysed', 'Left out']" :key="title" class="number">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ title, count } in countsOf(census)" :key="title">
            <th scope="row">{{ title }}</th>
            <td
              v-for="(number, at) in [count.found, count.analysed, count.found - count.analysed]"
              :key="at"
              class="number"
            >
              {{ number.toLocaleString('en-US') }}
            </td>
          </tr>
        </tbody>
      </table>
      <div
        v-if="census.leftOut.length > 0"
        class="stack ga-2 scroll reasons"
        role="group"
        aria-label="Left out"
        tabindex="0"
      >
        <h3>Left out</h3>
        <details v-for="(absence, at) in census.leftOut" :key="at" :open="absence.kind === undefined">
          <summary>{{ describeAbsence(absence) }}</summary>
          <p class="hint names">{{ listed(absence.names, MOST_NAMED) }}</p>
        </details>
      </div>
      <div class="line justify-end"><v-btn variant="text" @click="open = false">Close</v-btn></div>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.reasons {
  font-size: 0.93rem;
}
summary {
  cursor: pointer;
}
.names {
  margin-left: 1rem;
  overflow-wrap: anywhere;
}
</style>
