<script setup lang="ts">
import { computed } from 'vue';
import { definitionOf, type OptionName } from '../../contract/tools/simulation-options';
import { useSimulation } from './store';

const props = defineProps<{ name: OptionName }>();
const form = useSimulation();
const { texts } = form;
const definition = computed(() => definitionOf(props.name));
const fault = computed(() => form.faults.get(props.name));
const items = computed(() =>
  Object.entries('choices' in definition.value ? definition.value.choices : {}).map(([value, title]) => ({
    value,
    title,
  })),
);
const ticked = computed({
  get: () => texts[props.name].split(',').filter(Boolean),
  set: (values) => (texts[props.name] = values.join()),
});
</script>

<template>
  <div v-if="definition.kind === 'choices'" class="stack ga-1" role="group" :aria-label="definition.label">
    <div class="choices">
      <label v-for="{ value, title } in items" :key="value" class="tick">
        <input v-model="ticked" type="checkbox" :value="value" />{{ title }}
      </label>
    </div>
    <p v-if="fault" class="text-error" role="alert">Tick at least one.</p>
    <p v-else class="hint">{{ definition.help }}</p>
  </div>
  <v-select
    v-else-if="definition.kind === 'choice'"
    v-model="texts[name]"
    :label="definition.label"
    :hint="definition.help"
    persistent-hint
    :items="items"
  />
  <v-text-field
    v-else
    v-model="texts[name]"
    :label="definition.label"
    :hint="definition.help"
    persistent-hint
    :error-messages="fault"
    :placeholder="definition.default === null ? definition.automatic : undefined"
    persistent-placeholder
  />
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: repeat(6, max-content);
  gap: 0.4rem 1.5rem;
}
</style>
