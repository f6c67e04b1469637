<script setup lang="ts">
defineProps<{ run: number }>();
</script>

<template>
  <div />
</template>
