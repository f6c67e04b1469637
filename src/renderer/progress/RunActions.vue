<script setup lang="ts">
import { mdiDeleteOutline, mdiInformationOutline, mdiPencilOutline } from '@mdi/js';
import { ref } from 'vue';
import type { RunView } from '../../contract/window/views';
import FormDialog from '../parts/FormDialog.vue';
import RunFacts from '../parts/RunFacts.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';

const ICON = { size: 'small', density: 'comfortable', variant: 'text' } as const;

const props = defineProps<{ run: RunView }>();
const [project, runs] = [useProject(), useRuns()];
const [describing, renaming] = [ref(false), ref(false)];
const name = ref('');

function rename(): void {
  [name.value, renaming.value] = [props.run.name ?? '', true];
}
</script>

<template>
  <div class="line ga-0">
    <v-btn
      v-bind="ICON"
      :icon="mdiInformationOutline"
      aria-label="Design"
      title="Show its design"
      @click="describing = true"
    />
    <template v-if="!project.opened?.standalone">
      <v-btn v-bind="ICON" :icon="mdiPencilOutline" aria-label="Rename" title="Rename" @click="rename" />
      <v-btn
        v-bind="ICON"
        :icon="mdiDeleteOutline"
        aria-label="Delete"
        title="Delete"
        :disabled="run.state === 'queued'"
        @click="runs.control('deleteRun', run.number)"
      />
    </template>
    <v-dialog v-model="describing" max-width="620" :aria-label="`The design of run ${run.number}`">
      <v-card class="panel stack">
        <h2>The design of run {{ run.number }}</h2>
        <RunFacts :runs="[run]" />
        <v-btn class="align-self-end" @click="describing = false">Close</v-btn>
      </v-card>
    </v-dialog>
    <FormDialog v-model="renaming" :title="`Name run ${run.number}`" valid @save="runs.rename(run.number, name)">
      <v-text-field
        v-model="name"
        label="Name"
        :placeholder="run.title"
        persistent-placeholder
        maxlength="200"
        autofocus
      />
    </FormDialog>
  </div>
</template>
