/** Keeps each experiment's plan in step with the project. */
import { shallowReactive, watch } from 'vue';
import type { Reply } from '../../src-main/desktop/contract.js';
import type { Experiment, PlannedRun } from '../../src-main/runs/types.js';
import type { Bridge } from '../platform/bridge.js';
import type { DocumentStore } from './document.js';
import { runnable } from './edits.js';
import { TYPING_PAUSE_MS } from '../platform/use-settled.js';

export interface Plan {
  /** The last set-up that could be planned, and its runs: a slip in typing leaves the results in view. */
  experiment?: Experiment;
  runs: PlannedRun[];
  /** Why the present set-up cannot run. */
  problem?: string;
}

export const NO_PLAN: Plan = { runs: [] };

export interface PlanningStore {
  /** By experiment id. */
  plans: Map<string, Plan>;
  /** The plan of an experiment as it now stands. */
  currentPlan(id: string): Promise<Plan>;
  clearPlans(): void;
}

/** So that each run carries no copy of its own, a plan comes without the model, and with observations only in its first run. */
export async function planThrough(bridge: Bridge, experiment: Experiment): Promise<Reply<PlannedRun[]>> {
  const reply = await bridge.planExperiment(experiment);
  if (!reply.ok) return reply;
  const runs = JSON.parse(reply.value) as PlannedRun[];
  const { observations } = runs[0].spec.problem;
  for (const { spec } of runs)
    Object.assign(spec.problem, { model: experiment.model }, observations && { observations });
  return { ok: true, value: runs };
}

export function createPlanning(needs: { bridge: Bridge; document: DocumentStore }): PlanningStore {
  const { bridge } = needs;
  const { project } = needs.document;

  const plans = shallowReactive(new Map<string, Plan>());
  const requests = new Map<string, { signature: string; plan: Promise<Plan> }>();

  function currentPlan(id: string): Promise<Plan> {
    const found = project.value.experiments.find((experiment) => experiment.id === id);
    if (!found) return Promise.resolve(NO_PLAN);
    const experiment = runnable(project.value, found);
    const signature = JSON.stringify(experiment);
    const earlier = requests.get(id);
    if (earlier?.signature === signature) return earlier.plan;

    const plan = planThrough(bridge, experiment).then((reply) => {
      const next: Plan = reply.ok
        ? { experiment, runs: reply.value }
        : { ...(plans.get(id) ?? NO_PLAN), problem: reply.message };
      if (requests.get(id)?.signature === signature) plans.set(id, next);
      return next;
    });
    requests.set(id, { signature, plan });
    return plan;
  }

  function clearPlans(): void {
    plans.clear();
    requests.clear();
  }

  watch(project, ({ experiments }, _, onCleanup) => {
    const timer = setTimeout(() => experiments.forEach(({ id }) => void currentPlan(id)), TYPING_PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });

  return { plans, currentPlan, clearPlans };
}
