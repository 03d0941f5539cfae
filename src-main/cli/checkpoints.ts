import type { ResultStore } from '../runs/result-store.js';
import type { JobOutcome } from '../runs/types.js';
import type { Saving } from './project-saving.js';

/** The work that a kill may cost: a few seconds, which is cheap to do again. */
const MIN_PAUSE_MS = 5000;
/** The pause is this many times as long as the last save, so that saving takes little from the runs. */
const PAUSE_PER_SAVE = 50;

/** Saves now and then while runs finish, so that a process which is killed outright loses little. */
export function withCheckpoints({ store, warnings, save }: Saving): Saving {
  let pause = MIN_PAUSE_MS;
  let timer: NodeJS.Timeout | undefined;
  let writing = Promise.resolve();
  let isOver = false;

  async function checkpoint(): Promise<void> {
    timer = undefined;
    const start = performance.now();
    await save().catch((error: Error) => console.error(`warning: ${error.message} The runs go on.`));
    pause = Math.max(MIN_PAUSE_MS, PAUSE_PER_SAVE * (performance.now() - start));
  }

  const set: ResultStore['set'] = (key, result) => {
    store.set(key, result);
    if (!isOver) timer ??= setTimeout(() => (writing = writing.then(checkpoint)), pause).unref();
  };
  return {
    store: { get: (key) => store.get(key), set },
    warnings,
    async save(outcomes?: JobOutcome[]) {
      isOver = true;
      clearTimeout(timer);
      await writing;
      await save(outcomes);
    },
  };
}
