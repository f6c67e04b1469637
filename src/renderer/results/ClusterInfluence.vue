<script setup lang="ts">
import { computed } from 'vue';
import { fixed, listed } from '../../contract/common/wording';
import type { Influence, LeftOut } from '../../contract/run/findings';
import { wordsOf } from '../../core/analysis/resolve';
import { unitOf } from '../../core/findings/cautions';
import type { RunFacts } from '../../core/findings/findings';

const props = defineProps<{ record: RunFacts; influence: Influence }>();
/** Whether the subjects are named, which the scatter plot follows. */
const named = defineModel<boolean>({ required: true });

const unit = computed(() => unitOf(props.record));
const who = ({ subjects }: LeftOut): string =>
  named.value ? ` (${listed(subjects.map((subject) => props.record.design.subjects[subject].id))})` : '';
</script>

<template>
  <p>
    The {{ wordsOf(record).sample }} is {{ fixed(influence.furthest.correlation, 2) }} without the most influential
    {{ unit.one }}{{ who(influence.furthest) }}, and {{ fixed(influence.weakest[1].correlation, 2) }} without the two
    {{ unit.many }} that strengthen it most{{ who(influence.weakest[1]) }}.
    <button class="plain-button text-primary text-decoration-underline" @click="named = !named">
      {{ named ? 'Hide who' : 'Show who' }}
    </button>
  </p>
</template>
