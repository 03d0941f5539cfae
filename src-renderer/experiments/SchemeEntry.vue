<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PlannedRun, SchemeChoice } from '../../src-main/runs/types.js';
import { settingNames } from '../../src-worker/run/schemes.js';
import { SETTINGS } from '../../src-worker/run/settings.js';
import type { SchemeSettings, SettingName } from '../../src-worker/base/types.js';
import SchemeName from '../charts/SchemeName.vue';
import { useWorkspace } from '../state/workspace.js';
import { decisions, describeSettings } from './setting-fields.js';
import SettingField from './SettingField.vue';

const { recordOf } = useWorkspace().results;

const choice = defineModel<SchemeChoice>({ required: true });
const props = defineProps<{
  label: string;
  parameters: ReadonlyMap<string, number>;
  runs: PlannedRun[];
  swept: string[];
}>();
defineEmits<{ remove: [] }>();

const isOpen = ref(false);
const showsRare = ref(false);
const names = computed(() => settingNames(choice.value.scheme, decisions(choice.value.settings)));
const hasRare = computed(() => names.value.some((name) => SETTINGS[name].isRare));
const shown = computed(() => names.value.filter((name) => showsRare.value || !SETTINGS[name].isRare));
const summary = computed(() => describeSettings(choice.value.settings ?? {}, names.value) || 'automatic');

const used = computed((): SchemeSettings => {
  const all = props.runs.flatMap((run) => recordOf(run)?.result.settings ?? []);
  const isShared = ([name, value]: [string, unknown]): boolean =>
    all.every((settings) => String(settings[name as SettingName]) === String(value));
  return Object.fromEntries(Object.entries(all[0] ?? {}).filter(isShared));
});
</script>

<template>
  <li class="panel" :aria-label="label">
    <details @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
      <summary :title="summary">
        <SchemeName class="name truncate" :scheme="choice.scheme" :label="label" />
        <span class="hint truncate">{{ summary }}</span>
      </summary>
      <div v-if="isOpen" class="fields">
        <SettingField
          v-for="name in shown"
          :key="name"
          v-model="choice"
          :name="name"
          :parameters="parameters"
          :used="used"
          :is-swept="swept.includes(name)"
        />
        <button v-if="hasRare" class="button small quiet" @click="showsRare = !showsRare">
          {{ showsRare ? 'Fewer settings' : 'More settings' }}
        </button>
      </div>
    </details>
    <button class="button small quiet icon" :aria-label="`Remove ${label}`" @click="$emit('remove')">
      ×
    </button>
  </li>
</template>

<style scoped>
li {
  position: relative;
}

summary {
  height: var(--control-height);
  padding: 0 var(--control-height) 0 var(--space-2);
  border-radius: var(--radius);
}

.name {
  flex: 1 0 auto;
  max-width: 88%;
  font-weight: 500;
}

.fields {
  padding: var(--space-2);
  border-top: var(--border);
}

.icon {
  position: absolute;
  top: 3px;
  right: 3px;
}
</style>
