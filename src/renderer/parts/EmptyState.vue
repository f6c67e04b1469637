<script setup lang="ts">
import { useApp, type Screen } from '../stores/app';

defineProps<{ icon: string; title: string; text: string; next: Screen }>();
const app = useApp();
</script>

<template>
  <div class="empty">
    <v-icon :icon="icon" size="56" color="primary" />
    <h1>{{ title }}</h1>
    <p class="hint">{{ text }}</p>
    <v-btn color="primary" variant="flat" @click="app.screen = next"
      >Go to {{ next[0].toUpperCase() + next.slice(1) }}</v-btn
    >
  </div>
</template>
