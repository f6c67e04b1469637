<script setup lang="ts">
defineProps<{ icon: string; label: string }>();
</script>

<template>
  <v-menu>
    <template #activator="{ props }">
      <v-btn v-bind="props" :icon="icon" variant="text" size="small" :aria-label="label" :title="label" />
    </template>
    <v-list density="compact" role="menu" :aria-label="label"><slot /></v-list>
  </v-menu>
</template>
