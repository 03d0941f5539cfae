import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import type { Column, Problem } from '../../src-worker/base/types.js';
import type { Figure } from '../../src-worker/figures/figure.js';
import { planeView, withNullclines } from '../../src-worker/figures/nullcline-curves.js';
import type { Nullclines } from '../../src-worker/reduce/types.js';
import { readModel } from '../state/read-model.js';
import { useWorkspace } from '../state/workspace.js';

export const CLICK_TO_START = 'Click anywhere to start from there.';

interface PhasePlane {
  /** The orbits, with the nullclines of a planar model. */
  figure: ComputedRef<Figure | undefined>;
  /** Whether the axes are two variables whose initial values are free. */
  canStart: ComputedRef<boolean>;
}

export function usePhasePlane(
  orbits: () => Figure | undefined,
  problem: () => Problem | undefined,
  columns: () => Column[],
): PhasePlane {
  const { bridge } = useWorkspace();
  const view = computed(() => {
    const figure = orbits();
    return figure && planeView(figure);
  });
  const text = computed(() => problem()?.model);
  const model = computed(() => (text.value === undefined ? undefined : readModel(text.value).model));
  const isFree = (name: string): boolean =>
    columns().some((column) => column.name === name && column.role !== 'quantity') &&
    !!model.value?.variables.some((own) => own.name === name.split('[')[0] && !own.isConstrained);
  const canStart = computed(() => {
    const names = view.value?.map(({ name }) => name) ?? [];
    return new Set(names.filter(isFree)).size === 2;
  });

  // The last lines stay until the next arrive, so that they do not flicker under a slider.
  const nullclines = shallowRef<Nullclines>();
  const question = computed(() =>
    canStart.value && (model.value?.variables.length ?? 0) <= 2
      ? JSON.stringify([problem(), view.value])
      : '',
  );
  let isAsking = false;
  async function ask(): Promise<void> {
    const [asked, posed, plane] = [question.value, problem(), view.value];
    if (!asked || !posed || !plane) return void (nullclines.value = undefined);
    if (isAsking) return;
    isAsking = true;
    const reply = await bridge.nullclines(posed, plane);
    isAsking = false;
    nullclines.value = reply.ok ? reply.value : undefined;
    if (question.value !== asked) void ask();
  }
  watch(question, ask, { immediate: true });

  const figure = computed(() => {
    const own = orbits();
    return own && withNullclines(own, nullclines.value);
  });
  return { figure, canStart };
}
