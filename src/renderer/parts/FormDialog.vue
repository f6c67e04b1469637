<script setup lang="ts">
const open = defineModel<boolean>({ required: true });
const props = defineProps<{ title: string; valid: boolean }>();
const emit = defineEmits<{ save: [] }>();

function save(): void {
  if (!props.valid) return;
  emit('save');
  open.value = false;
}
</script>

<template>
  <v-dialog v-model="open" max-width="620" :aria-label="title">
    <v-card>
      <form class="panel stack ga-4" @submit.prevent="save">
        <h2>{{ title }}</h2>
        <slot />
        <div class="line justify-end">
          <v-btn variant="text" @click="open = false">Cancel</v-btn>
          <v-btn type="submit" color="primary" variant="flat" :disabled="!valid">Save</v-btn>
        </div>
      </form>
    </v-card>
  </v-dialog>
</template>
