<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Circumstances } from '../../contract/analysis/analysis';
import { SETTINGS, type SettingDefinition, type SettingName } from '../../contract/analysis/settings';
import { choiceRefusal } from '../../core/analysis/capabilities';

const props = defineProps<{
  name: SettingName;
  value: unknown;
  fault?: string;
  label?: string;
  bare?: boolean;
  study?: Circumstances;
}>();
const emit = defineEmits<{ change: [value: string | number | null] }>();

const definition = computed((): SettingDefinition => SETTINGS[props.name]);
const common = computed(() => ({
  label: props.label ?? definition.value.label,
  hint: props.bare ? undefined : definition.value.help,
  title: props.bare ? definition.value.help : undefined,
  persistentHint: true,
  errorMessages: props.fault,
}));

/** A choice that this study cannot have is disabled, with the reason. */
function itemsOf(choices: Record<string, string>): { value: string; title: string; props: object }[] {
  return Object.entries(choices).map(([value, title]) => {
    const refusal = props.study && choiceRefusal(props.name, value, props.study);
    return { value, title, props: refusal ? { disabled: true, subtitle: refusal.cause, lines: 'three' } : {} };
  });
}

/** Kept apart from the value, so that typing "0.0" on the way to "0.05" is left alone. */
const text = ref('');
const parsed = computed(() => (text.value === '' ? null : Number(text.value)));
watch(
  () => props.value,
  (value) => {
    if (value !== parsed.value) text.value = typeof value === 'number' ? String(value) : '';
  },
  { immediate: true },
);

function onType(typed: string): void {
  text.value = typed;
  emit('change', parsed.value);
}
</script>

<template>
  <v-select
    v-if="definition.kind === 'choice'"
    v-bind="common"
    :model-value="String(value)"
    :items="itemsOf(definition.choices)"
    @update:model-value="emit('change', $event)"
  />
  <v-text-field
    v-else
    v-bind="common"
    type="number"
    :model-value="text"
    :min="definition.kind === 'integer' ? definition.min : 0"
    :max="definition.max"
    :step="definition.kind === 'integer' ? 1 : 0.05"
    :placeholder="definition.default === null ? definition.automatic : undefined"
    persistent-placeholder
    @update:model-value="onType"
  />
</template>
