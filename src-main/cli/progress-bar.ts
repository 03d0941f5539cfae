import cliProgress from 'cli-progress';
import { formatDuration } from '../../src-worker/analysis/format.js';
import type { SchedulerStatus } from '../runs/types.js';

export interface ProgressBar {
  show: (status: SchedulerStatus) => void;
  remove: () => void;
}

/** A bar that draws only on a terminal, and leaves no trace. */
export function createProgressBar(stream: NodeJS.WritableStream): ProgressBar {
  const bar = new cliProgress.SingleBar(
    // With `linewrap` the bar is cut to fit and no terminal mode is changed, so an interrupt leaves none behind.
    { stream, format: '{bar} {percentage}%  {detail}', barsize: 30, clearOnComplete: true, linewrap: true },
    cliProgress.Presets.shades_classic,
  );
  bar.start(1, 0, { detail: 'starting' });
  return {
    show: ({ share, finished, running, queued, secondsLeft }) => {
      const timeLeft = secondsLeft ? `, about ${formatDuration(secondsLeft)} left` : '';
      bar.update(share, { detail: `${finished} of ${finished + running + queued} done${timeLeft}` });
    },
    remove: () => bar.stop(),
  };
}
