<script setup lang="ts">
import { computed } from 'vue';
import { PRESET_NAMES, presetChanges, presetOf, PRESETS } from '../../contract/analysis/presets';
import { SETTING_NAMES } from '../../contract/analysis/settings';
import SettingField from '../parts/SettingField.vue';
import { useProject } from '../stores/project';
import { useRuns } from '../stores/runs';
import OptionField from './OptionField.vue';
import { useSimulation } from './store';

/** The design fixes the space, and maps are scored whatever their clusters' sizes. */
const SHOWN_SETTINGS = SETTING_NAMES.filter((name) => name !== 'space' && name !== 'minCluster');

const form = useSimulation();
const project = useProject();
const runs = useRuns();
const preset = computed(() => presetOf(form.draft));
</script>

<template>
  <v-card>
    <section class="panel">
      <h2 class="mb-4">Studies to draw</h2>
      <div class="fields">
        <OptionField v-for="name in form.names.filter((each) => each !== 'methods')" :key="name" :name="name" />
        <v-select
          v-if="form.texts.design === 'run'"
          label="Run"
          :model-value="form.run"
          :items="runs.choices"
          hint="Its selected voxels become the truth. Smooth images also lend their smoothness."
          persistent-hint
          :error-messages="form.runFault"
          @update:model-value="form.wantedRun = $event"
        />
      </div>
    </section>
    <section class="panel stack border-t">
      <h2>Methods to score</h2>
      <OptionField name="methods" />
      <div class="line flex-wrap ga-4">
        <div class="line flex-wrap ga-4" role="radiogroup" aria-labelledby="analysis-settings">
          <h3 id="analysis-settings">Analysis settings</h3>
          <label v-for="name in PRESET_NAMES" :key="name" class="tick" :title="PRESETS[name].help">
            <input
              type="radio"
              name="preset"
              :checked="name === preset"
              @change="form.draft = { ...form.draft, ...presetChanges(name, form.draft) }"
            />
            {{ PRESETS[name].label }}
          </label>
        </div>
        <v-btn v-if="project.opened" size="small" @click="form.draft = project.settings">Use the project's</v-btn>
        <span v-if="!preset" class="hint">Your own settings are in use.</span>
      </div>
      <details>
        <summary>Every setting</summary>
        <div class="fields mt-4">
          <SettingField
            v-for="name in SHOWN_SETTINGS"
            :key="name"
            :name="name"
            :value="form.draft[name]"
            :fault="form.faults.get(name)"
            @change="form.draft = { ...form.draft, [name]: $event }"
          />
        </div>
      </details>
    </section>
  </v-card>
</template>

<style scoped>
.fields {
  /* Not inherited through <details>. */
  box-sizing: border-box;
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr));
  gap: 1.3rem 1rem;
  align-items: start;
}
:deep(.v-messages__message) {
  line-height: 1.3;
}
</style>
