import cliProgress from 'cli-progress';
import { formatDuration, formatLongWait } from '../../src-worker/base/format.js';
import type { LongWait, SchedulerStatus } from '../runs/types.js';

export interface ProgressBar {
  show: (status: SchedulerStatus) => void;
  remove: () => void;
}

/** A bar that draws only on a terminal, and leaves no trace. A long wait is announced once, in a log too. */
export function createProgressBar(stream: NodeJS.WritableStream): ProgressBar {
  const bar = new cliProgress.SingleBar(
    // With `linewrap` the bar is cut to fit and no terminal mode is changed, so an interrupt leaves none behind.
    { stream, format: '{bar} {percentage}%  {detail}', barsize: 30, clearOnComplete: true, linewrap: true },
    cliProgress.Presets.shades_classic,
  );
  bar.start(1, 0, { detail: 'starting' });
  let told: LongWait | undefined;
  return {
    show: ({ share, finished, running, queued, secondsLeft, longWait }) => {
      const timeLeft = secondsLeft ? `, about ${formatDuration(secondsLeft)} left` : '';
      const detail = `${finished} of ${finished + running + queued} done${timeLeft}`;
      // An estimate may follow a warning that had none.
      if (longWait && (!told || (longWait.seconds && !told.seconds))) {
        told = longWait;
        bar.stop();
        stream.write(warningOf(longWait));
        bar.start(1, share, { detail });
      }
      bar.update(share, { detail });
    },
    remove: () => bar.stop(),
  };
}

function warningOf({ seconds, isForReference }: LongWait): string {
  const cause = isForReference
    ? ' The slowest part is the reference that measures errors, which --no-reference leaves out.'
    : '';
  return `warning: ${formatLongWait(seconds)}${cause} Ctrl-C stops it and keeps the finished runs.\n`;
}
