<script setup lang="ts">
import { computed } from 'vue';
import ProblemNote from '../parts/ProblemNote.vue';
import { useApp } from '../stores/app';
import { modifierOf, USUAL_MODIFIER as usual } from './shortcuts';
import ThreadsDialog from './ThreadsDialog.vue';

const app = useApp();
const keys = (...names: string[]): string =>
  names.map((name) => `${modifierOf(name, Boolean(app.view?.serverName))} ${name}`).join(', ');
const shortcuts = computed(() => [
  [keys('N', 'O', 'W'), 'New project, open, close'],
  [`${keys('1')} to 6`, 'Data, Analysis, Progress, Results, Export, Compare'],
  [keys('Enter'), 'Go to Analysis, and there run it'],
  [`${usual} Z, ${usual} Shift Z`, 'In Data and Analysis: undo and redo'],
  ['F1', 'The manual'],
  ['↑ ↓', 'In the cluster table: previous and next cluster'],
  ['← → ↑ ↓', 'In the viewer: left, right, front, back'],
  ['Page Up, Page Down', 'In the viewer: up and down'],
  ['Space', 'In the viewer: enlarge the next plane'],
]);
</script>

<template>
  <v-dialog
    :model-value="app.error !== null"
    max-width="560"
    aria-label="That did not work"
    @update:model-value="app.error = null"
  >
    <v-card class="panel stack">
      <h2>That did not work</h2>
      <ProblemNote v-if="app.error" :problem="app.error" />
      <v-btn class="align-self-end" color="primary" variant="flat" @click="app.error = null">OK</v-btn>
    </v-card>
  </v-dialog>
  <v-dialog v-model="app.showShortcuts" max-width="620" aria-label="Keyboard shortcuts">
    <v-card class="panel stack">
      <h2>Keyboard shortcuts</h2>
      <table class="grid-table">
        <tbody>
          <tr v-for="[pressed, action] in shortcuts" :key="pressed">
            <th scope="row">{{ pressed }}</th>
            <td>{{ action }}</td>
          </tr>
        </tbody>
      </table>
      <v-btn class="align-self-end" @click="app.showShortcuts = false">Close</v-btn>
    </v-card>
  </v-dialog>
  <ThreadsDialog />
</template>
