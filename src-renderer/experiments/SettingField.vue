<script setup lang="ts">
import { computed } from 'vue';
import type { SchemeChoice } from '../../src-main/runs/types.js';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import { settingProblem, SETTINGS } from '../../src-worker/run/settings.js';
import type { SchemeSettings, SettingName } from '../../src-worker/base/types.js';
import UiField from '../design/UiField.vue';
import { attempt } from '../platform/attempt.js';
import { fieldText, formatSetting, withSetting } from './setting-fields.js';

const choice = defineModel<SchemeChoice>({ required: true });
const props = defineProps<{
  name: SettingName;
  parameters: ReadonlyMap<string, number>;
  /** What the scheme's runs agreed in using, where there are any. */
  used: SchemeSettings;
  isSwept: boolean;
}>();

const given = computed(() => choice.value.settings?.[props.name]);

const problem = computed(() => {
  const value = given.value;
  if (value === undefined) return undefined;
  const isExpression = typeof value === 'string' && !SETTINGS[props.name].choices;
  const read = attempt(() => (isExpression ? evaluateConstant(value, props.parameters) : value));
  return read.problem ?? settingProblem(props.name, read.value, choice.value.scheme);
});

const placeholder = computed(() => {
  if (props.isSwept) return 'swept';
  const used = given.value === undefined ? formatSetting(props.used[props.name]) : '';
  return used ? `auto: ${used}` : 'auto';
});
</script>

<template>
  <UiField
    :label="SETTINGS[name].label"
    :meaning="isSwept ? 'The sweep sets it.' : SETTINGS[name].help"
    :choices="SETTINGS[name].choices"
    :value="fieldText(given)"
    :placeholder="placeholder"
    :problem="problem"
    @edit="choice = { ...choice, settings: withSetting(choice.settings, name, $event) }"
  />
</template>
