import { shallowRef, watch, type ShallowRef } from 'vue';
import type { ModelCheck } from '../../src-worker/reduce/types.js';
import type { Problem } from '../../src-worker/base/types.js';
import { useSettled } from '../platform/use-settled.js';
import { useWorkspace } from '../state/workspace.js';

export interface CheckState {
  /** While a check is pending, this is the one before it. */
  check?: ModelCheck;
  refusal?: string;
  isPending: boolean;
}

/** Examines a problem along its trajectory, again after each edit. */
export function useModelCheck(problem: () => Problem): Readonly<ShallowRef<CheckState>> {
  const { bridge } = useWorkspace();
  const state = shallowRef<CheckState>({ isPending: true });
  // As text, so that an equal problem is not examined again.
  const asked = useSettled(() => JSON.stringify(problem()));
  watch(
    asked,
    async (text, _, onCleanup) => {
      let isCurrent = true;
      onCleanup(() => (isCurrent = false));
      state.value = { check: state.value.check, isPending: true };
      const reply = await bridge.checkModel(JSON.parse(text) as Problem);
      if (!isCurrent) return;
      state.value = { ...(reply.ok ? { check: reply.value } : { refusal: reply.message }), isPending: false };
    },
    { immediate: true },
  );
  return state;
}
