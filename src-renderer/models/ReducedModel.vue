<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Problem } from '../../src-worker/base/types.js';
import { FORMATS } from '../../src-worker/export/model/formats.js';
import { fileName } from '../../src-worker/export/safe-text.js';
import { parseModel } from '../../src-worker/language/model.js';
import type { Declaration, Model } from '../../src-worker/language/syntax.js';
import type { WrittenReduction } from '../../src-worker/reduce/written/types.js';
import type { MenuItem } from '../design/menu.js';
import UiCard from '../design/UiCard.vue';
import UiMenu from '../design/UiMenu.vue';
import UiNotice from '../design/UiNotice.vue';
import UiSwitch from '../design/UiSwitch.vue';
import { deliveryFor } from '../export/deliver.js';
import { useWorkspace } from '../state/workspace.js';
import ModelEquations from './ModelEquations.vue';

const ORDERS = [
  { value: '0', title: '0', meaning: 'The quasi-steady state' },
  { value: '1', title: '1', meaning: 'With the first correction, for the lag of the fast variables' },
];

const props = defineProps<{ problem: Problem; name: string }>();
const workspace = useWorkspace();
const order = ref('0');
const state = shallowRef<{ reduction?: WrittenReduction; refusal?: string; isPending?: boolean }>();

async function reduce(): Promise<void> {
  const asked = (state.value = { reduction: state.value?.reduction, isPending: true });
  const reply = await workspace.bridge.reduceModel(
    JSON.parse(JSON.stringify(props.problem)) as Problem,
    Number(order.value),
  );
  if (state.value === asked) state.value = reply.ok ? { reduction: reply.value } : { refusal: reply.message };
}

// A reduction takes several solves, so an edit does not start another.
watch(
  () => JSON.stringify(props.problem),
  () => (state.value = undefined),
);
watch(order, () => state.value && reduce());

const reduction = computed(() => state.value?.reduction);
const title = computed(() => `${props.name}, order ${reduction.value?.order}`);

/** With the constants of the reduction among the equations, and without the quantities that the full model has too. */
const shown = computed((): Model | undefined => {
  if (!reduction.value) return undefined;
  const { constants, quantities } = reduction.value.model;
  const model = parseModel(reduction.value.text);
  const isOld = (own: Declaration): boolean =>
    own.kind === 'quantity' && quantities.some(({ name, isNew }) => name === own.name && !isNew);
  const added = constants.map(({ name, value }): Declaration => ({
    kind: 'quantity',
    name,
    value,
    subscripts: [],
    at: value.at,
  }));
  return {
    ...model,
    declarations: [
      ...model.declarations.filter((own) => !isOld(own)),
      ...added,
      ...model.declarations.filter(isOld),
    ],
  };
});

const formats = computed((): MenuItem[] =>
  Object.values(FORMATS).map((format) => ({
    label: `Save as ${format.title}…`,
    hint: `.${format.extension}`,
    action: () => {
      const own = reduction.value;
      if (own)
        void deliveryFor(workspace).save(fileName(title.value, format.extension), () => format.write(own));
    },
  })),
);
</script>

<template>
  <UiCard class="reduced" title="Reduced model" :aria-busy="!!state?.isPending">
    <template #actions>
      <div class="row">
        <UiSwitch v-model="order" label="Order of the reduction" :choices="ORDERS">Order</UiSwitch>
        <template v-if="reduction">
          <UiMenu class="small" label="Save the reduced model" :items="formats" :disabled="state?.isPending"
            >Save…</UiMenu
          >
          <button
            class="button small"
            :disabled="state?.isPending"
            @click="workspace.open.showModel(title, reduction.text)"
          >
            Add to project
          </button>
        </template>
        <button v-else class="button small" :disabled="state?.isPending" @click="reduce">Reduce</button>
      </div>
    </template>
    <div class="body" :class="{ stale: reduction && state?.isPending }">
      <UiNotice v-if="state?.refusal" tone="danger">{{ state.refusal.split('\n')[0] }}</UiNotice>
      <template v-else-if="reduction && shown">
        <p v-for="paragraph in reduction.model.header.slice(1, 3)" :key="paragraph">{{ paragraph }}</p>
        <UiNotice v-for="note in reduction.notes" :key="note" tone="warning">{{ note }}</UiNotice>
        <ModelEquations class="equations" :model="shown" aria-label="Reduced equations" />
      </template>
      <p v-else class="hint">
        {{
          state?.isPending
            ? 'Reducing it, and measuring the error…'
            : 'Write the model without its fast variables, and measure how wrong that is.'
        }}
      </p>
    </div>
  </UiCard>
</template>

<style scoped>
.reduced {
  flex: none;
}

.body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3) var(--space-3);
}

p {
  font-size: var(--size-small);
}

.stale {
  opacity: 0.5;
}

.equations {
  max-height: 360px;
}
</style>
