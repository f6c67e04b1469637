<script setup lang="ts">
import { mdiServerNetwork } from '@mdi/js';
import { computed, reactive, ref } from 'vue';
import {
  SLURM_OPTION_NAMES,
  SLURM_OPTIONS,
  slurmOptionsSchema,
  DEFAULT_SLURM_OPTIONS,
  parseSlurmOption,
} from '../../contract/run/slurm';
import { ask } from '../bridge';
import FormDialog from '../parts/FormDialog.vue';
import { useApp } from '../stores/app';
import { useStudy } from '../stores/study';

const app = useApp();
const study = useStudy();
const open = ref(false);
const preparing = ref(false);
const arrays = ref(DEFAULT_SLURM_OPTIONS.arrays);

const fields = reactive(SLURM_OPTION_NAMES.map((name) => ({ name, text: String(DEFAULT_SLURM_OPTIONS[name]) })));
const parsed = computed(() => fields.map(({ name, text }) => parseSlurmOption(name, text)));
const faults = computed(() => parsed.value.map((each) => ('fault' in each ? each.fault : null)));

async function prepare(): Promise<void> {
  const values = parsed.value.map((each, at) => [fields[at].name, 'value' in each ? each.value : null]);
  preparing.value = true;
  await app.attempt(async () => {
    const options = slurmOptionsSchema.parse({ ...Object.fromEntries(values), arrays: arrays.value });
    for (const order of study.orders) await ask('prepareSlurm', { order, options });
    app.screen = 'progress';
  });
  preparing.value = false;
}
</script>

<template>
  <v-card class="panel line ga-4">
    <div class="flex-1-1">
      <h2>Too large for this computer?</h2>
      <p class="hint">Slurm can share the work among many computers. The results open here.</p>
    </div>
    <v-btn :prepend-icon="mdiServerNetwork" :disabled="!study.canRun || preparing" @click="open = true">
      {{ preparing ? 'Preparing…' : 'Prepare for Slurm' }}
    </v-btn>
    <FormDialog v-model="open" title="Prepare for Slurm" :valid="!faults.some(Boolean)" @save="prepare">
      <p class="hint">
        This saves a run with the present data and settings, for you to copy to where Slurm runs. Nothing is sent
        anywhere.
      </p>
      <div class="fields">
        <v-text-field
          v-for="(field, at) in fields"
          :key="field.name"
          v-model="field.text"
          :label="SLURM_OPTIONS[field.name].label"
          :hint="SLURM_OPTIONS[field.name].help"
          :error-messages="faults[at]"
          :hide-details="false"
          persistent-hint
        />
      </div>
      <label class="tick"><input v-model="arrays" type="checkbox" />Submit the shards as one job array</label>
    </FormDialog>
  </v-card>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  align-items: start;
  gap: 1rem;
}
</style>
