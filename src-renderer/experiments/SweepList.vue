<script setup lang="ts">
import { computed } from 'vue';
import type { SchemeChoice, Sweep } from '../../src-main/runs/types.js';
import { formatCount, formatNumber } from '../../src-worker/base/format.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { settingNames } from '../../src-worker/run/schemes.js';
import { SETTINGS } from '../../src-worker/run/settings.js';
import UiField from '../design/UiField.vue';
import { attempt } from '../platform/attempt.js';
import { decisions } from './setting-fields.js';

const sweeps = defineModel<Sweep[]>({ required: true });
const props = defineProps<{
  parameters: ReadonlyMap<string, number>;
  schemes: SchemeChoice[];
  variables: string[];
}>();

const offers = computed(() => {
  const parameters = [...props.parameters].map(([name, value]) => ({
    name,
    label: name,
    values: value === 0 ? '0..1:3' : [2, 1, 0.5].map((factor) => formatNumber(factor * value)).join(', '),
  }));
  const used = props.schemes.flatMap(({ scheme, settings }) => settingNames(scheme, decisions(settings)));
  const settings = [...new Set(used)].map((name) => ({
    name: props.parameters.has(name) ? `setting.${name}` : name,
    label: SETTINGS[name].label,
    values: SETTINGS[name].sweep,
  }));
  const starts = props.variables.map((name) => ({
    name: `${name}(0)`,
    label: `${name}(0)`,
    values: '0..1:5',
  }));
  return { Parameters: parameters, 'Initial values': starts, Settings: settings };
});

const offerOf = (name: string): (Sweep & { label: string }) | undefined =>
  Object.values(offers.value)
    .flat()
    .find((offer) => offer.name === name);

const rows = computed(() =>
  sweeps.value.map((sweep) => {
    const { value, problem } = attempt(() => parseSweeps([sweep], props.parameters.keys())[0].values.length);
    const count = `${formatCount(value ?? 0)} ${value === 1 ? 'value' : 'values'}`;
    return { ...sweep, label: offerOf(sweep.name)?.label ?? sweep.name, count, problem };
  }),
);

function add({ target }: Event): void {
  const menu = target as HTMLSelectElement;
  sweeps.value = [...sweeps.value, { name: menu.value, values: offerOf(menu.value)?.values ?? '' }];
  menu.value = '';
}
</script>

<template>
  <div v-for="({ name, values, label, count, problem }, index) in rows" :key="name" class="removable">
    <UiField
      is-wide
      :label="`Values of ${label}`"
      :value="values"
      :meaning="`${count}. A list, 0.1..1:10 or 0.01..1:5:log.`"
      :problem="problem"
      @edit="sweeps = sweeps.with(index, { name, values: $event })"
    />
    <button
      class="button small quiet icon"
      :aria-label="`Remove the sweep of ${label}`"
      @click="sweeps = sweeps.toSpliced(index, 1)"
    >
      ×
    </button>
  </div>
  <select class="field small" aria-label="Add a sweep" @change="add">
    <option value="" hidden>Sweep a parameter or setting…</option>
    <optgroup v-for="(group, kind) in offers" :key="kind" :label="kind">
      <option
        v-for="{ name, label } in group"
        :key="name"
        :value="name"
        :disabled="sweeps.some((sweep) => sweep.name === name)"
      >
        {{ label }}
      </option>
    </optgroup>
  </select>
</template>
