/** A main process for the window's stores: it plans and solves for real, on this thread and only when told to. */
import { onTestFinished, vi } from 'vitest';
import { effectScope } from 'vue';
import type { Bridge, EventName, Events } from '../../src-main/desktop/contract.js';
import type { Project } from '../../src-main/projects/types.js';
import { EXAMPLES } from '../../src-main/runs/examples.js';
import { planAsText, planExperiment } from '../../src-main/runs/plan.js';
import type { PlannedRun } from '../../src-main/runs/types.js';
import { STUDIES } from '../../src-main/studies/studies.js';
import { createWorkspace } from '../../src-renderer/state/workspace.js';
import { measureError } from '../../src-worker/run/errors.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { solve } from '../../src-worker/run/solve.js';

/** Lets replies arrive and pauses in typing pass, on a clock that is not the real one. */
export const settle = (ms = 1000) => vi.advanceTimersByTimeAsync(ms);

export function createFakeMain() {
  const listeners = new Map<string, Set<(payload: unknown) => void>>();
  const owners = new Map<string, string>();
  const jobs = new Map<string, PlannedRun[]>();
  const results = new Map();
  let opening = 0;

  function emit<Name extends EventName>(name: Name, payload: Events[Name]) {
    for (const listener of listeners.get(name) ?? []) listener(structuredClone(payload));
  }

  function endJob(job: string, problem?: string) {
    if (jobs.delete(job)) emit('onJobEnd', { job, problem });
  }

  function compute(run: PlannedRun) {
    const { key, referenceKey, spec } = run;
    if (referenceKey && !results.has(referenceKey)) results.set(referenceKey, solveReference(spec.problem));
    const reference = results.get(referenceKey);
    if (referenceKey) emit('onReference', { key: referenceKey, result: reference });
    const result = solve({ ...spec, repeat: 0 });
    results.set(key, result);
    emit('onRecord', { ...run, result, error: reference && measureError(result, reference) });
  }

  const main = {
    /** The copy that would be saved. */
    project: { models: [], experiments: [] } as Project,
    jobs,
    emit,
    endJob,
    /** Replace or add one to change what the window is answered. An `InputError` is a refusal. */
    calls: {
      listExamples: () => EXAMPLES,
      listStudies: () => STUDIES,
      pageReady() {},
      planExperiment: planAsText,
      updateProject(id, project) {
        if (id === String(opening)) main.project = project;
      },
      storedResults: (wanted) =>
        wanted.flatMap(({ key, referenceKey }) => {
          const [result, reference] = [results.get(key), results.get(referenceKey)];
          return result ? [{ key, result, error: reference && measureError(result, reference) }] : [];
        }),
      forgetResults: (keys) => keys.forEach((key) => results.delete(key)),
      startJob({ id, experimentId }, experiment, keys) {
        owners.set(id, experimentId);
        jobs.set(
          id,
          planExperiment(experiment).filter(({ key }) => keys.includes(key)),
        );
      },
      listJobs: () => [...jobs.keys()].map((id) => ({ id, experimentId: owners.get(id) })),
      cancelJob: (job) => endJob(job),
    },
    async open(project: Project) {
      main.project = project;
      emit('onProject', { id: String(++opening), project });
      await settle();
    },
    /** Computes every job that has been asked for, and returns the runs. */
    async finishJobs() {
      await settle();
      const runs = [...jobs.values()].flat();
      runs.forEach(compute);
      for (const job of [...jobs.keys()]) endJob(job);
      await settle();
      return runs;
    },
  };

  function subscribe(name: string, listener: (payload: unknown) => void) {
    const all = listeners.get(name) ?? new Set();
    listeners.set(name, all.add(listener));
    return () => all.delete(listener);
  }

  // Copied as IPC copies them, which fails for Vue's proxies.
  async function call(name: string, args: unknown[]) {
    const copies = structuredClone(args);
    await Promise.resolve();
    try {
      return { ok: true, value: structuredClone(await main.calls[name](...copies)) };
    } catch (error) {
      if (error instanceof InputError) return { ok: false, message: error.message };
      throw error;
    }
  }

  const bridge = new Proxy({} as Bridge, {
    get: (_, name: string) =>
      /^on[A-Z]/.test(name) ? (listener) => subscribe(name, listener) : (...args) => call(name, args),
  });
  return { main, bridge };
}

/** A window's state with `project` open, for the length of one test. */
export async function openWorkspace(project: Project = { models: [], experiments: [] }) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { main, bridge } = createFakeMain();
  const scope = effectScope();
  const workspace = scope.run(() => createWorkspace(bridge))!;
  onTestFinished(() => {
    scope.stop();
    vi.useRealTimers();
  });
  await main.open(project);
  return { ...workspace, main };
}

export const DECAY =
  "param eps = 0.01, a = 1, b = 3*a\nx' = -a*y\neps*y' = b*x - y\nx(0) = 1\ny(0) = 3\ntime 0..1";

/** The model `m` with one experiment, `e`. */
export const smallProject = (setUp = {}, text = DECAY): Project => ({
  models: [{ id: 'm', name: 'Decay', text }],
  experiments: [
    {
      id: 'e',
      name: 'First',
      modelId: 'm',
      notes: '',
      schemes: [{ scheme: 'hmm0' }, { scheme: 'radau' }],
      ...setUp,
    },
  ],
});
