/** The set-up that each experiment was last run with, so that its results stay in view after an edit. */
import { shallowReactive } from 'vue';
import type { Experiment, PlannedRun } from '../../src-main/runs/types.js';

interface LastRun {
  experiment: Experiment;
  runs: PlannedRun[];
  byPlace: Map<string, PlannedRun>;
}

/** A label survives the removal of another scheme; a position survives an edit of the settings. */
function placesOf({ label, choice, spec, point }: PlannedRun): string[] {
  return [JSON.stringify([label, point]), JSON.stringify([choice, spec.scheme, point])];
}

export interface RunHistoryStore {
  /** By experiment id. It is no part of the document, so that Undo leaves it alone. */
  lastRuns: Map<string, LastRun>;
  rememberRun(id: string, experiment: Experiment, runs: PlannedRun[]): void;
  earlierRun(id: string, run: PlannedRun): PlannedRun | undefined;
}

export function createRunHistory(): RunHistoryStore {
  const lastRuns = shallowReactive(new Map<string, LastRun>());

  function rememberRun(id: string, experiment: Experiment, runs: PlannedRun[]): void {
    const byPlace = new Map(runs.flatMap((run) => placesOf(run).map((place) => [place, run] as const)));
    lastRuns.set(id, { experiment, runs, byPlace });
  }

  function earlierRun(id: string, run: PlannedRun): PlannedRun | undefined {
    const byPlace = lastRuns.get(id)?.byPlace;
    const [byLabel, byPosition] = placesOf(run);
    return byPlace?.get(byLabel) ?? byPlace?.get(byPosition);
  }

  return { lastRuns, rememberRun, earlierRun };
}
