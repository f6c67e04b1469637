<script setup lang="ts">
import { computed } from 'vue';
import { SETTING_NAMES, SETTINGS } from '../../contract/analysis/settings';
import { circumstancesOf } from '../../core/analysis/resolve';
import SettingField from '../parts/SettingField.vue';
import { useProject } from '../stores/project';
import { useStudy } from '../stores/study';

const project = useProject();
const study = useStudy();
const circumstances = computed(() => circumstancesOf(study.order.design));
const GROUPS = [...new Set(SETTING_NAMES.map((name) => SETTINGS[name].group))].map((group) => ({
  group,
  names: SETTING_NAMES.filter((name) => SETTINGS[name].group === group),
}));
</script>

<template>
  <v-card>
    <details>
      <summary class="panel"><strong>Advanced</strong> <span class="hint">Every setting</span></summary>
      <section v-for="{ group, names } in GROUPS" :key="group" class="panel border-t">
        <h2 class="mb-4">{{ group }}</h2>
        <div class="fields">
          <SettingField
            v-for="name in names"
            :key="name"
            :name="name"
            :study="circumstances"
            :value="project.draft[name]"
            :fault="project.faults.get(name)"
            @change="project.editSettings({ [name]: $event })"
          />
        </div>
      </section>
    </details>
  </v-card>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-items: start;
  gap: 1.2rem 1rem;
}
.fields :deep(.v-messages__message) {
  line-height: 1.3;
}
</style>
