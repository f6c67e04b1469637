<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import {
  findingsRuleSchema,
  FLOOR_HELP,
  MOST_FLOOR,
  type FindingsRule,
  type RULE_SETTINGS,
} from '../../contract/run/findings';
import SettingField from '../parts/SettingField.vue';
import { useResults } from '../stores/results';

const FIELDS: [(typeof RULE_SETTINGS)[number], string][] = [
  ['pipThreshold', 'PIP above'],
  ['minCluster', 'Min. size'],
  ['peakDistance', 'Peak distance (mm)'],
  ['connectivity', 'Connectivity'],
];

const results = useResults();
/** A mesh says which of its vertices touch. */
const fields = computed(() =>
  FIELDS.filter(([name]) => name !== 'connectivity' || !results.view?.record.design.surfaces),
);
/** What has been typed and is out of range. The table keeps the last good value meanwhile. */
const refused = reactive(new Map<keyof FindingsRule, { value: unknown; fault: string }>());
/** Kept apart from the value, so that typing "0.0" on the way to "0.05" is left alone. */
const floorText = ref('');
watch(
  () => results.rule,
  ({ minCorrelation = 0 }) => {
    refused.clear();
    if (Number(floorText.value) !== minCorrelation) floorText.value = minCorrelation ? String(minCorrelation) : '';
  },
  { immediate: true },
);

function change(name: keyof FindingsRule, value: unknown): void {
  const parsed = findingsRuleSchema.safeParse({ ...results.rule, [name]: value });
  if (parsed.success) results.setRule(parsed.data);
  else refused.set(name, { value, fault: `This ${parsed.error.issues[0].message}.` });
}

function typeFloor(text: string): void {
  floorText.value = text;
  change('minCorrelation', Number(text));
}
</script>

<template>
  <div class="fields" role="group" aria-label="Thresholds">
    <v-text-field
      type="number"
      label="At least r"
      placeholder="any"
      persistent-placeholder
      min="0"
      step="0.05"
      :max="MOST_FLOOR"
      :title="FLOOR_HELP"
      :model-value="floorText"
      :error-messages="refused.get('minCorrelation')?.fault"
      @update:model-value="typeFloor"
    />
    <SettingField
      v-for="[name, label] in fields"
      :key="name"
      bare
      :name="name"
      :label="label"
      :value="refused.has(name) ? refused.get(name)?.value : results.rule[name]"
      :fault="refused.get(name)?.fault"
      @change="change(name, $event)"
    />
    <v-btn
      variant="text"
      height="40"
      :disabled="!results.ruleChanged"
      title="Returns to the values that the run was made with."
      @click="results.resetRule"
      >Reset</v-btn
    >
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-items: start;
  gap: 0.6rem 0.4rem;
}
</style>
