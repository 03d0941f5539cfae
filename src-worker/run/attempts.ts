import type { Pass } from './pass.js';
import type { Method } from './schemes/method.js';

/** Each repeat follows more variables down, and a chain of invasions could go on for long. */
const MAX_REPEATS = 4;

interface Attempt {
  method: Method;
  recorded: Pass;
}

/** Solves again from the start where that can mend a solve: one that has lost variables that matter, or has got stuck. */
export function bestAttempt<Made extends Attempt>(method: Method, attempt: (method: Method) => Made): Made {
  let best = attempt(method);
  for (let left = MAX_REPEATS; left > 0 && best.recorded.status !== 'cancelled'; left--) {
    const stricter = best.method.following?.(best.recorded.lost);
    if (!stricter) break;
    const next = attempt(stricter);
    if (next.recorded.status === 'failed' && best.recorded.status === 'ok') break;
    best = next;
  }
  // A solution that blows up does so for every method, and so do events and constraints that go wrong.
  const kind = best.recorded.failure?.kind;
  if (best.recorded.status !== 'failed' || kind === 'blow-up' || kind === 'event' || kind === 'constraint')
    return best;
  for (const fallback of best.method.fallbacks?.() ?? []) {
    const next = attempt(fallback);
    if (next.recorded.status !== 'failed') return next;
  }
  return best;
}
