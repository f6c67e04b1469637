<script setup lang="ts">
import { computed } from 'vue';
import { describeInterval, fixed, percent, sentences } from '../../contract/common/wording';
import { wordsOf } from '../../core/analysis/resolve';
import type { Findings, FoundParcel } from '../../core/findings/findings';
import { comparisonText, pEquals } from '../../core/findings/overall';
import { regionTitle } from '../../core/findings/region-titles';
import KeyedPlot from './KeyedPlot.vue';

const props = defineProps<{ findings: Findings; region: FoundParcel }>();

const text = computed(() => {
  const { voxels, sampleCorrelation, evidence, test, confirmedShares: shares } = props.region;
  const words = wordsOf(props.findings.record);
  const interval = evidence ? ` (95% CI ${describeInterval(evidence.interval)})` : '';
  return sentences(
    `It has ${words.countPlaces(voxels)}${shares ? `, ${percent(shares.positive + shares.negative)} of them in confirmed clusters` : ''}.`,
    comparisonText(props.findings, props.region) ||
      `Its mean ${words.sample} is ${fixed(sampleCorrelation, 2)}${interval}.`,
    test &&
      `It has ${pEquals(test.p)} uncorrected${test.pFwe === null ? '' : `, and ${pEquals(test.pFwe)} corrected for multiple comparisons`}.`,
  );
});
</script>

<template>
  <div class="stack ga-2 h-100 set-details">
    <p>
      <strong>{{ regionTitle(region.region) }}.</strong> {{ text }}
    </p>
    <KeyedPlot :findings="findings" :set="region" />
  </div>
</template>
