<script setup lang="ts" generic="Row extends object">
import { computed, nextTick, ref, shallowRef, watch } from 'vue';
import { sentences } from '../../contract/common/wording';
import type { Column } from './columns';

/** Rows that sort by any column, and that a click or the arrow keys choose. The first column's cell is a slot. */
const props = withDefaults(
  defineProps<{
    label: string;
    rows: Row[];
    columns: Column<Row>[];
    chosen?: Row;
    describe: (row: Row) => string;
    isDoubtful?: (row: Row) => boolean;
  }>(),
  { chosen: undefined, isDoubtful: undefined },
);
const emit = defineEmits<{ choose: [row: Row] }>();
defineSlots<{ mark?(slot: { row: Row }): unknown; picture?(slot: { row: Row }): unknown; legend?(): unknown }>();

/** More rows than anyone reads, and few enough to redraw at once. */
const MOST_ROWS = 1000;

const body = ref<HTMLElement>();
/** By name, since the columns are made anew when their content changes. */
const sorting = shallowRef<{ name: string; direction: number } | null>(null);

const sorted = computed(() => {
  const shown = props.rows.slice(0, MOST_ROWS);
  const { name, direction = 1 } = sorting.value ?? {};
  const order = props.columns.find((column) => column.name === name)?.order;
  if (!order) return shown;
  return shown.sort(
    (one, other) => direction * (Number(order(one) > order(other)) - Number(order(one) < order(other))),
  );
});
const legend = computed(() => sentences(...props.columns.map((column) => column.legend)));
const focusable = computed(() =>
  Math.max(
    0,
    sorted.value.findIndex((row) => row === props.chosen),
  ),
);

function sortBy({ name }: Column<Row>): void {
  sorting.value = { name, direction: sorting.value?.name === name ? -sorting.value.direction : 1 };
}

function step(from: number, by: number): void {
  if (from + by < 0 || from + by >= sorted.value.length) return;
  emit('choose', sorted.value[from + by]);
  body.value?.children[from + by].querySelector('button')?.focus();
}

watch(focusable, async () => {
  await nextTick();
  body.value?.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
});
</script>

<template>
  <div class="scroll">
    <table class="grid-table" :aria-label="label">
      <thead>
        <tr>
          <th
            v-for="column in columns"
            :key="column.name"
            :class="{ number: column.kind === 'number' }"
            :aria-sort="sorting?.name !== column.name ? undefined : sorting.direction > 0 ? 'ascending' : 'descending'"
          >
            <button class="plain-button" :title="column.help" @click="sortBy(column)">{{ column.name }}</button>
          </th>
        </tr>
      </thead>
      <tbody ref="body">
        <tr
          v-for="(row, index) in sorted"
          :key="index"
          :class="{ chosen: row === chosen, doubtful: isDoubtful?.(row) }"
          :aria-current="row === chosen"
          @click="emit('choose', row)"
          @keydown.down.prevent="step(index, 1)"
          @keydown.up.prevent="step(index, -1)"
        >
          <td
            v-for="({ name, kind, text }, place) in columns"
            :key="name"
            :class="kind"
            :title="kind === 'name' || kind === 'picture' ? text(row) : undefined"
          >
            <button
              v-if="place === 0"
              class="plain-button"
              :tabindex="index === focusable ? 0 : -1"
              :aria-label="describe(row)"
            >
              <slot name="mark" :row="row" /> {{ text(row) }}
            </button>
            <slot v-else-if="kind === 'picture'" name="picture" :row="row" />
            <span v-else>{{ text(row) }}</span>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="rows.length > MOST_ROWS" class="hint pa-2">
      The first {{ MOST_ROWS }} are listed. Raise the thresholds to see fewer; an export has them all.
    </p>
    <p v-if="$slots.legend || legend" class="hint px-1 pt-1 path bg-surface legend">
      <slot name="legend" /> {{ legend }}
    </p>
  </div>
</template>

<style scoped>
.grid-table :is(th, td) {
  padding-inline: 0.35rem;
  font-size: 0.87rem;
}
tbody tr {
  cursor: pointer;
  scroll-margin-block: 2.2rem 4rem;
}
.legend {
  position: sticky;
  bottom: 0;
  left: 0;
  font-size: 0.8rem;
}
.grid-table td.name {
  width: 45%;
  min-width: 8.6rem;
  white-space: normal;
  overflow-wrap: anywhere;
  line-height: 1.25;
}
.grid-table td.phrase {
  min-width: 6.2rem;
  white-space: normal;
  line-height: 1.25;
}
.name > span {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow: hidden;
}
.picture {
  width: 25%;
  min-width: 5rem;
}
.doubtful {
  color: rgba(var(--v-theme-on-surface), var(--v-medium-emphasis-opacity));
  font-style: italic;
}
[aria-sort] button::after {
  content: ' ▴';
}
[aria-sort='descending'] button::after {
  content: ' ▾';
}
</style>
