/** What the coarse grids cost: measured, beside the paper's formula (section 4.4). */
import { groupBy } from '../base/group-by.js';
import { parseScheme, relevantSettings } from '../run/schemes.js';
import { perLevel } from '../solvers/hmm/guide.js';
import type { MeasuredRun, RunPlace } from './measured-run.js';
import { paperCostRatio } from './proposal.js';

/** The cost of a run of HMM_K^L as a multiple of that of HMM_K. */
export interface CostRatio extends RunPlace {
  scheme: string;
  /** The label of the run of HMM_K. */
  baseLabel: string;
  microSolves: number;
  seconds: number;
  /** The paper's formula for the ratios that the run used. */
  predicted: number;
}

/** One for each multigrid run whose base scheme also ran, on the same problem with the same step and micro-solver. */
export function costRatios(runs: MeasuredRun[]): CostRatio[] {
  const finished = runs.filter(({ result }) => result.status === 'ok' && result.cost.microSolves > 0);
  return groupBy(finished, ({ result }) => result.parameters).flatMap((peers) =>
    peers.flatMap((run) => ratioOf(run, peers) ?? []),
  );
}

function ratioOf({ choice, point, label, result }: MeasuredRun, peers: MeasuredRun[]): CostRatio | undefined {
  const scheme = parseScheme(result.scheme);
  if (scheme.levels === 0 || result.settings.ratio === undefined) return undefined;
  const baseName = `${scheme.row.name}${scheme.base}`;
  const wanted = relevantSettings(baseName, result.settings);
  const base = peers.find(
    (peer) =>
      peer.result.scheme === baseName &&
      COSTLY_SETTINGS.every((name) => peer.result.settings[name] === wanted[name]),
  );
  if (!base) return undefined;
  return {
    choice,
    point,
    label,
    scheme: scheme.name,
    baseLabel: base.label,
    microSolves: result.cost.microSolves / base.result.cost.microSolves,
    seconds: result.cost.seconds / base.result.cost.seconds,
    predicted: paperCostRatio(perLevel(result.settings.ratio, scheme.levels)),
  };
}

const COSTLY_SETTINGS = ['dt', 'micro', 'microSteps', 'derivative'] as const;

/** `1.16×`. */
export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}
