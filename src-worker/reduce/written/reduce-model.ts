/** Writes a model without its fast variables, and measures it by running it. */
import { formatDiagnostic, listNames } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import type { Problem, ReferenceResult, RunHooks, RunResult } from '../../base/types.js';
import { joined, numberAt } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import { largestSize, measureError } from '../../run/errors.js';
import { solve } from '../../run/solve.js';
import { lowerProblem } from '../../system/lower.js';
import { readFastChoice, type FastChoice } from '../../system/network/choice.js';
import type { System } from '../../system/system.js';
import { checkModel } from '../check.js';
import { EXACT_TOLERANCE, SAMPLES, TOLERANCE, asReference } from '../order-errors.js';
import { deriveReduced } from './derive.js';
import { headerOf } from './header.js';
import { modelText } from './model-text.js';
import { projectStart } from './project-start.js';
import type { ScalarModel, WrittenReduction } from './types.js';
import { WrittenOut } from './write-out.js';
import { ModelError } from '../../language/model-error.js';
import { INDEX_REMEDY } from '../../system/constraints.js';

/** A layer that takes more of the span than this is no initial layer. */
const MAX_LAYER_SHARE = 0.5;
/** A start this short may be left out of the error, whatever kept it from being reduced. */
const SHORT_START = 0.01;
const [ROUGH_ERROR, SAME_ERROR] = [0.1, 1e-6];
/** Of a variable's size. A smaller shift of its initial value is the error of the solves. */
const LEAST_SHIFT = 10 * EXACT_TOLERANCE;

export function reduceProblem(given: Problem, order: number, hooks: RunHooks = {}): WrittenReduction {
  if (order !== 0 && order !== 1) throw new InputError(`A reduced model has order 0 or 1, not ${order}.`);
  const problem: Problem = { ...given, store: undefined, logTime: undefined, samples: SAMPLES };
  const notes: string[] = [];
  let system = lowerProblem(problem, { withoutPools: true });
  if (fastVariablesOf(system).length === 0) {
    const { splits, failure } = checkModel(problem, hooks);
    if (failure) throw new InputError(`The full model does not run. ${formatDiagnostic(failure)}`);
    if (splits.length === 0)
      throw new InputError(
        'The model names nothing as fast, and the check finds no good split. Name fast variables or reactions to reduce it all the same.',
      );
    problem.fast = splits[0].fast;
    notes.push(
      `The model names nothing as fast, so the check's first split is taken: ${listNames(problem.fast, Infinity)}.`,
    );
    system = lowerProblem(problem, { withoutPools: true });
  }
  return new ModelReducer(problem, system, order, hooks).write(notes);
}

const fastVariablesOf = ({ names, slowCount, differentialCount }: System): string[] =>
  names.slice(slowCount, differentialCount);

function shifted(initial: Expression, shift: number): Expression {
  if (initial.kind === 'number')
    return numberAt(Number((initial.value + Number(shift.toPrecision(7))).toPrecision(12)));
  return joined(initial, shift < 0 ? '-' : '+', numberAt(Number(Math.abs(shift).toPrecision(7))));
}

interface ReductionAttempt {
  model: ScalarModel;
  run: RunResult;
  isShifted: boolean;
}

class ModelReducer {
  private readonly choice: FastChoice;
  private readonly first: WrittenOut;
  /** The full solution, under the names of the written model. */
  private readonly exact: ReferenceResult;
  private readonly layerEnd?: number;
  private readonly afterLayer: Map<string, number>;

  constructor(
    private readonly problem: Problem,
    private readonly system: System,
    private readonly order: number,
    private readonly hooks: RunHooks,
  ) {
    const { start, source } = system;
    this.choice = readFastChoice(source.model, problem.fast);
    this.first = this.writeOut();
    const nameOf = (name: string): string => this.first.names.get(name) ?? name;
    const full = this.run(problem);
    if (full.failure) throw new InputError(`The full model does not run. ${formatDiagnostic(full.failure)}`);
    const columns = full.series.columns.map((column) => ({ ...column, name: nameOf(column.name) }));
    this.exact = asReference({ ...full, series: { ...full.series, columns } });

    const { layerEnd = Infinity } = this.run(problem, `mgt${order}`, TOLERANCE);
    if (this.isLayer(layerEnd)) this.layerEnd = layerEnd;
    this.afterLayer = new Map(columns.map(({ name, values }) => [name, values[0]]));
    if (this.layerEnd !== undefined && layerEnd > start)
      for (const [name, value] of Object.entries(this.run({ ...problem, tEnd: layerEnd, samples: 2 }).final))
        this.afterLayer.set(nameOf(name), value);
  }

  write(notes: string[]): WrittenReduction {
    const { system, order, choice, layerEnd } = this;
    let attempt = this.attempt(true);
    // A closed form may divide by a coefficient that vanishes, though its block is regular.
    if (attempt.run.failure) {
      const other = this.attempt(false);
      if (!other.run.failure) attempt = other;
    }
    const { model, run, isShifted } = this.withOwnGuesses(attempt);
    if (run.failure) {
      const reason = formatDiagnostic({ ...run.failure, remedy: '' });
      throw new InputError(
        `The reduced model cannot be solved. ${reason} The fast variables need one attracting steady state all along the solution. Name others, shorten the time span, or run the full model with auto.`,
      );
    }
    const maxError = this.errorOf(run);
    if (!Number.isFinite(maxError))
      throw new InputError(
        'The reduced model leaves an eliminated variable without a value, as 0/0 does. Name other fast variables, or lower the order.',
      );
    if (system.source.model.indices.size > 0)
      notes.push(
        'Families are written out, as x_3 for x[3], and their sizes no longer follow the parameters.',
      );
    if (layerEnd === undefined)
      notes.push(
        'The fast variables do not settle on a slow manifold early in the time span, so the initial values are those of the full model.',
      );
    if (run.events !== this.exact.events)
      notes.push(`${run.events} events fire, against ${this.exact.events} in the full model.`);
    if (!(maxError < ROUGH_ERROR))
      notes.push('With an error this large, the reduced model does not stand in for the full one.');

    const { start, end } = system;
    const fastVariables = fastVariablesOf(system);
    const header = headerOf(
      {
        source: this.problem.model,
        order,
        choice,
        fastVariables,
        maxError,
        span: [start, end],
        layerEnd,
        isShifted,
        hasConstraints: model.constraints.length > 0,
        hasEvents: model.events.length > 0,
      },
      notes,
    );
    const text = modelText(model, header);
    const eliminated = [
      ...fastVariables,
      ...choice.pools.filter(({ isConserved }) => isConserved).map(({ species }) => species),
    ];
    const { declaredFast, variables } = system.source.model;
    return {
      text,
      order,
      fast: this.problem.fast ?? [
        ...new Set([...variables.filter(({ fast }) => fast).map(({ name }) => name), ...declaredFast]),
      ],
      eliminated,
      constrained: eliminated.filter((name) =>
        model.constraints.some((own) => own.name === this.first.names.get(name)),
      ),
      maxError,
      notes,
      model: { ...model, header, values: valuesOf(text), start, end },
    };
  }

  /** The multigrid scheme also waits while the scales are too close, and there the written model is wrong. */
  private isLayer(tEnd: number): boolean {
    const { start, end } = this.system;
    const share = (tEnd - start) / (end - start);
    if (!(share > SHORT_START && share < MAX_LAYER_SHARE)) return share <= SHORT_START;
    return this.run({ ...this.problem, tEnd }, `mgt${this.order}`, TOLERANCE).reduction?.reason === 'layer';
  }

  /** The model's own initial values follow its parameters, as a number does not. They serve if they lead to the same roots. */
  private withOwnGuesses(attempt: ReductionAttempt): ReductionAttempt {
    const { constraints } = attempt.model;
    if (constraints.length === 0 || attempt.run.failure) return attempt;
    const own = constraints.map((one) => ({ ...one, guess: one.ownGuess ?? one.guess }));
    const model = { ...attempt.model, constraints: own };
    const run = this.run({ model: modelText(model, ['']), samples: SAMPLES });
    const isSame = !run.failure && Math.abs(this.errorOf(run) - this.errorOf(attempt.run)) < SAME_ERROR;
    return isSame ? { ...attempt, model } : attempt;
  }

  private writeOut(): WrittenOut {
    return new WrittenOut(
      this.problem,
      this.system,
      this.choice.pools.map(({ name }) => name),
    );
  }

  private attempt(wantsClosedForms: boolean): ReductionAttempt {
    const full = this.writeOut();
    const { minima } = full.symbols;
    for (const [name, value] of this.system.parameters) minima.set(name, value);
    for (const column of this.exact.series.columns) {
      const least = column.values.reduce((a, b) => Math.min(a, b));
      minima.set(column.name, Math.abs(least) <= LEAST_SHIFT * largestSize(column) ? 0 : least);
    }
    const guessOf = (name: string): number => Number((this.afterLayer.get(name) ?? 0).toPrecision(6));
    const model = deriveReduced(full, this.choice.pools, { order: this.order, wantsClosedForms, guessOf });
    const shifts = this.shiftsOf(model);
    model.variables.forEach(
      (variable, i) => shifts[i] && (variable.initial = shifted(variable.initial, shifts[i])),
    );
    return { model, run: this.runWritten(model), isShifted: shifts.some(Boolean) };
  }

  private runWritten(model: ScalarModel): RunResult {
    try {
      return this.run({ model: modelText(model, ['']), samples: SAMPLES });
    } catch (error) {
      // Its lines are those of a text that the user has not seen.
      if (!(error instanceof ModelError && error.reason.includes(INDEX_REMEDY))) throw error;
      throw new InputError(
        `${listNames(fastVariablesOf(this.system))} cannot all be fast: their equations do not fix a steady state. Name fewer, or name the fast reactions.`,
      );
    }
  }

  /** What must be added to each initial value, for the reduced model to meet the full one at the end of the layer. */
  private shiftsOf(model: ScalarModel): number[] {
    const { layerEnd = -Infinity } = this;
    if (!(layerEnd > this.system.start)) return [];
    const text = modelText(model, ['']);
    const names = model.variables.map(({ name }) => name);
    const sizes = new Map(this.exact.series.columns.map((column) => [column.name, largestSize(column)]));
    const scales = names.map((name) => sizes.get(name) || 1);
    const scaled = (valueOf: (name: string) => number): Float64Array =>
      Float64Array.from(names, (name, i) => valueOf(name) / scales[i]);
    const values = valuesOf(text);
    const [before, after] = [
      scaled((name) => values[name]),
      scaled((name) => this.afterLayer.get(name) as number),
    ];
    const start = projectStart(
      (from) => {
        const initial = Object.fromEntries(names.map((name, i) => [name, from[i] * scales[i]]));
        const { status, final } = this.run({
          model: text,
          initial,
          tEnd: layerEnd,
          samples: 2,
          store: [names[0]],
        });
        return status === 'ok'
          ? scaled((name) => final[name]).map((value, i) => value - after[i])
          : undefined;
      },
      [before, after],
    );
    return scales.map((scale, i) =>
      Math.abs(start[i] - before[i]) > LEAST_SHIFT ? (start[i] - before[i]) * scale : 0,
    );
  }

  /** Just after an event the full model is in a layer, which is taken to last as long as the first. */
  private errorOf(run: RunResult): number {
    const { start } = this.system;
    const { layerEnd = start } = this;
    const { times, events } = this.exact.series;
    const { maxErrorOverTime } = measureError({ ...run, slow: [] }, this.exact);
    const layer = Math.max(layerEnd - start, (times[1] - times[0]) / 2);
    const counts = (i: number): boolean =>
      i > 0 && times[i] >= layerEnd && !(events?.counts[i] && times[i] - events.lastTimes[i] <= layer);
    const errors = maxErrorOverTime.filter((_, i) => counts(i));
    return Math.max(...(errors.length > 0 ? errors : maxErrorOverTime));
  }

  private run(problem: Problem, scheme = 'radau', tol = EXACT_TOLERANCE): RunResult {
    const result = solve(
      { problem, scheme, settings: { tol }, maxTracePoints: 0, staysReduced: true },
      { isCancelled: this.hooks.isCancelled },
    );
    if (result.status === 'cancelled') throw new InputError('The reduction was cancelled.');
    return result;
  }
}

function valuesOf(text: string): Record<string, number> {
  const { parameters, names, initial } = lowerProblem({ model: text }, { withoutPools: true });
  return Object.fromEntries([...parameters, ...names.map((name, slot) => [name, initial[slot]])]);
}
