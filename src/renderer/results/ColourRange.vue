<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { ColourRange } from './overlays';

/** `usual` is the data's own range, which stands while the model is null. */
const props = defineProps<{ usual: ColourRange }>();
const chosen = defineModel<ColourRange | null>({ required: true });

const typed = ref(['', '']);
const ends = computed(() => typed.value.map((text) => (text === '' ? NaN : Number(text))));
const valid = computed(() => ends.value[0] >= 0 && ends.value[0] < ends.value[1]);
watch(
  () => chosen.value ?? props.usual,
  ({ lowest, highest }) => {
    if (ends.value[0] !== lowest || ends.value[1] !== highest) typed.value = [String(lowest), String(highest)];
  },
  { immediate: true },
);

function type(index: number, event: Event): void {
  typed.value[index] = (event.target as HTMLInputElement).value;
  if (valid.value) chosen.value = { lowest: ends.value[0], highest: ends.value[1] };
}

function reset(): void {
  chosen.value = null;
  typed.value = [String(props.usual.lowest), String(props.usual.highest)];
}
</script>

<template>
  <div class="line range">
    <template v-for="(word, index) in ['from', 'to']" :key="word">
      <span aria-hidden="true">{{ index === 0 ? 'Colours from' : word }}</span>
      <input
        type="number"
        min="0"
        max="1"
        step="0.05"
        :value="typed[index]"
        :aria-label="`Colours ${word}`"
        :aria-invalid="!valid"
        :title="valid ? undefined : 'Give two strengths from 0 up, the smaller first.'"
        @input="type(index, $event)"
      />
    </template>
    <button v-if="chosen || !valid" class="plain-button" title="Back to the data's range" @click="reset">Auto</button>
  </div>
</template>

<style scoped>
.range {
  gap: 0.35rem;
  white-space: nowrap;
}
input {
  width: 3.7rem;
  padding: 0.05rem 0.25rem;
  border: thin solid #8a8a8a;
  border-radius: 3px;
  color: inherit;
  background: none;
  font: inherit;
  color-scheme: dark;
}
input[aria-invalid='true'] {
  border-color: #ff8a80;
  outline-color: #ff8a80;
}
button {
  text-decoration: underline;
}
</style>
