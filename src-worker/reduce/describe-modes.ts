import type { ModelCheck } from './types.js';

/** `bind 90 %; cat 10 %`. */
export const describeMode = (reactions: ModelCheck['modeReactions'][number] = []): string =>
  reactions
    .map(({ name, share }) => (share > 0.995 ? name : `${name} ${Math.round(100 * share)} %`))
    .join('; ');
