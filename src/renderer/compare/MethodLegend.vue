<script setup lang="ts">
import type { Legend } from '../../core/publish/figures/legends';

defineProps<{ legend: Legend }>();
</script>

<template>
  <span v-for="{ label, colour } in legend" :key="label" class="line">
    <span class="swatch" :style="{ background: `rgb(${colour.join(' ')})` }" />{{ label }}
  </span>
</template>

<style scoped>
.swatch {
  flex: none;
  width: 0.9rem;
  height: 0.9rem;
  border: thin solid rgba(var(--v-theme-on-surface), 0.4);
  border-radius: 3px;
}
</style>
