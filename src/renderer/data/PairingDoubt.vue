<script setup lang="ts">
import { counted } from '../../contract/common/wording';
import type { PairingDoubt } from '../../contract/project/project';
import ProblemNote from '../parts/ProblemNote.vue';
import { usePairing } from '../stores/pairing';

defineProps<{ doubt: PairingDoubt }>();
const pairing = usePairing();

const BY_POSITION = 'Load a subjects table that says whose image each is.';
const OTHERWISE = 'Choose what is right, add a table with the IDs, or mark the ID yourself.';
</script>

<template>
  <div class="stack px-4 pb-4">
    <ProblemNote
      :problem="{ severity: 'warning', cause: doubt.cause, remedy: doubt.byPosition ? BY_POSITION : OTHERWISE }"
    />
    <div
      v-for="({ patterns, pairs, examples }, at) in doubt.offers"
      :key="at"
      role="group"
      :aria-label="`Reading ${at + 1}`"
    >
      <div class="line">
        <h3 class="clip">{{ patterns.filter(Boolean).join(' with ') }}</h3>
        <span class="hint text-no-wrap">{{ counted(pairs, 'pair') }}, such as</span>
        <v-btn class="ml-auto" size="small" @click="pairing.accept(patterns)">{{
          doubt.byPosition ? 'The numbers are the IDs' : 'Pair them this way'
        }}</v-btn>
      </div>
      <table class="grid-table">
        <tbody>
          <tr v-for="{ id, images } in examples" :key="id">
            <th scope="row">{{ id }}</th>
            <td v-for="(image, side) in images" :key="side" class="file clip" :title="image">{{ image }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.file {
  width: 44%;
  max-width: 0;
}
</style>
