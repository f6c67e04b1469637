<script setup lang="ts">
import { reactive, watch } from 'vue';
import { settingValuesSchema } from '../../contract/settings';
import type { ClusterRule } from '../../core/findings/clusters';
import SettingField from '../parts/SettingField.vue';
import { useResults } from '../stores/results';

const FIELDS: [keyof ClusterRule, string][] = [
  ['pipThreshold', 'PIP above'],
  ['minCluster', 'Minimum voxels'],
  ['connectivity', 'Voxels touch by'],
];

const results = useResults();
/** What has been typed and is out of range. The table keeps the last good value meanwhile. */
const refused = reactive(new Map<keyof ClusterRule, { value: unknown; fault: string }>());
watch(
  () => results.rule,
  () => refused.clear(),
);

function change(name: keyof ClusterRule, value: unknown): void {
  const parsed = settingValuesSchema.safeParse({ ...results.rule, [name]: value });
  if (parsed.success) results.rule = parsed.data;
  else refused.set(name, { value, fault: `This ${parsed.error.issues[0].message}.` });
}
</script>

<template>
  <div class="fields">
    <SettingField
      v-for="[name, label] in FIELDS"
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
      title="Back to the values that the run was made with"
      @click="results.resetRule"
      >Reset</v-btn
    >
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1.2fr) minmax(0, 1.5fr) auto;
  align-items: start;
  gap: 0.5rem;
}
</style>
