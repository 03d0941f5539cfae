import { invoke } from '../../compile/compile.js';
import { perKernels, type Jacobian, type Kernels } from '../../compile/kernels.js';
import { blocksOf, type Block } from '../../linalg/block-lu.js';
import { NEGLIGIBLE, PRECISION, TINY, copy, irregularVector, vectors } from '../../linalg/vectors.js';
import { RATES, rateAssignments, withIntermediates } from '../../system/program.js';
import { INTERMEDIATE_NOISE, RATE_NOISE, roundOffProgram } from '../../system/round-off.js';
import type { Position } from './stepper.js';

/** From far above its root, an exponential comes down by one unit of its argument in each. */
const MAX_ITERATIONS = 800;
/** From far below, its first correction may be too long by any factor. */
const [MIN_DAMPING, DAMPING_FACTOR] = [1e-40, 0.5];
/** A step must gain this share of what its slope promises (Armijo's rule). */
const SUFFICIENT_DECREASE = 1e-4;
/** An iteration that stalls within this many bounds on round-off has arrived. */
const STALLED = 16;
/** Signs can cancel in one variable's response by chance, but seldom in several tries. */
const SIGN_PATTERNS = 3;
/** A block is singular if errors in the last digits of its entries change its determinant by this share. */
const UNSURE_DETERMINANT = 0.01;

/** Why a solve has failed, and which constraints, counted from the first, are at fault. */
export interface ConstraintFault {
  kind: 'no value' | 'singular' | 'no root';
  rows: number[];
}

const residualsOf = perKernels((kernels) => {
  const { system, workspace } = kernels;
  const [residuals, roundOff] = [0, 1].map(() => workspace.numbers(system.size));
  const kernel = kernels.compile(
    [
      withIntermediates(system, rateAssignments(system, 'constraints')),
      roundOffProgram(system, 'constraints'),
    ],
    {
      [RATES]: residuals,
      [RATE_NOISE]: roundOff,
      [INTERMEDIATE_NOISE]: workspace.numbers(system.intermediateCount),
    },
  );
  const first = system.differentialCount;
  return { kernel, residuals: residuals.subarray(first), roundOff: roundOff.subarray(first) };
});

/**
 * Solves 0 = h(x, z) for z by damped Newton. Each residual is measured against its own round-off, so neither the units
 * nor the signs of the constraints matter, and a state that is consistent already is left exactly as it is.
 */
export class Constraints {
  readonly jacobian: Jacobian;
  readonly blocks: Block[];
  private readonly code: ReturnType<typeof residualsOf>;
  /** The constrained part of the kernels' state. */
  private readonly unknowns: Float64Array;
  private readonly before: Float64Array;
  private readonly correction: Float64Array;
  private readonly scales: Float64Array;

  private constructor(private readonly kernels: Kernels) {
    const { differentialCount, size } = kernels.system;
    this.code = residualsOf(kernels);
    this.jacobian = kernels.jacobian('constraints');
    this.blocks = kernels.timed(() => blocksOf(this.jacobian.pattern));
    this.unknowns = kernels.state.subarray(differentialCount, size);
    [this.before, this.correction, this.scales] = vectors(3, size - differentialCount);
  }

  /** Nothing for a model without constraints. */
  static of(kernels: Kernels): Constraints | undefined {
    return kernels.system.constraints.length > 0 ? new Constraints(kernels) : undefined;
  }

  load({ time, state }: Position): void {
    const { size, start } = this.kernels.system;
    copy(state, this.kernels.state, 0, size);
    this.kernels.state[size] = start + time;
  }

  /** Makes a position consistent, or leaves it and says why not. A root that `mustBeNear` is one that needs no damping. */
  restore(position: Position, mustBeNear = false): ConstraintFault | undefined {
    const { differentialCount } = this.kernels.system;
    // The position may be the kernels' own state.
    const guess = position.state.slice(differentialCount, differentialCount + this.unknowns.length);
    this.load(position);
    const fault = this.solve(mustBeNear ? 1 : MIN_DAMPING);
    position.state.set(fault ? guess : this.unknowns, differentialCount);
    return fault;
  }

  /** Factors ∂h/∂z at the kernels' state, and returns a block that is singular. */
  factor(): Block | undefined {
    this.kernels.differentiate(this.jacobian);
    this.kernels.counts.factorizations++;
    return this.blocks.find((block) => !block.factor(this.jacobian.values));
  }

  /** As `factor`, but also finds a block that only round-off keeps from being singular. */
  findSingular(): Block | undefined {
    this.kernels.differentiate(this.jacobian);
    const { values } = this.jacobian;
    const nudged = values.map((value, at) => value * (1 + NEGLIGIBLE * Math.sin(1 + at * at)));
    return this.blocks.find((block) => {
      const [own, other] = [values, nudged].map((matrix) => block.factor(matrix) && block.determinant());
      return !(own && other && Math.abs(own.logSize - other.logSize) < UNSURE_DETERMINANT);
    });
  }

  /** Sets the constrained variables' round-off at the kernels' state, in units of the machine precision. */
  estimateNoise(noise: Float64Array): void {
    const { correction, blocks } = this;
    const { roundOff, kernel } = this.code;
    // The variables that they follow are rounded to zero below TINY.
    const own = noise.subarray(this.kernels.system.differentialCount).fill(TINY / PRECISION);
    invoke(kernel);
    if (this.factor()) return;
    const signs = irregularVector(SIGN_PATTERNS * own.length);
    for (let pattern = 0; pattern < SIGN_PATTERNS; pattern++) {
      for (let i = 0; i < own.length; i++)
        correction[i] = Math.sign(signs[pattern * own.length + i]) * roundOff[i];
      for (const block of blocks) block.solve(correction);
      for (let i = 0; i < own.length; i++)
        if (Number.isFinite(correction[i])) own[i] = Math.max(own[i], Math.abs(correction[i]));
    }
  }

  private solve(minDamping: number): ConstraintFault | undefined {
    const { residuals } = this.code;
    this.evaluate();
    const undefinedRow = residuals.findIndex((value) => !Number.isFinite(value));
    if (undefinedRow >= 0) return { kind: 'no value', rows: [undefinedRow] };
    for (let iteration = 0; this.unmetRow(1) >= 0; iteration++) {
      const singular = this.factor();
      if (singular && iteration === 0) return { kind: 'singular', rows: singular.rows };
      if (singular || iteration === MAX_ITERATIONS || !this.descend(minDamping)) return this.faultAtStall();
    }
    return undefined;
  }

  /** One step, shortened until the residuals fall. False if they do not. */
  private descend(minDamping: number): boolean {
    const { unknowns, before, correction, scales } = this;
    const { residuals, roundOff } = this.code;
    before.set(unknowns);
    correction.set(residuals);
    for (const block of this.blocks) block.solve(correction);
    // A constraint whose terms are all zero has no scale yet, and is met.
    for (let i = 0; i < scales.length; i++) scales[i] = roundOff[i] > PRECISION * TINY ? 1 / roundOff[i] : 0;
    const start = this.misfit();
    for (let damping = 1; damping >= minDamping; damping *= DAMPING_FACTOR) {
      for (let i = 0; i < unknowns.length; i++) unknowns[i] = before[i] - damping * correction[i];
      if (unknowns.every((value, i) => value === before[i])) break;
      this.evaluate();
      if (this.misfit() < (1 - SUFFICIENT_DECREASE * damping) * start) return true;
    }
    unknowns.set(before);
    this.evaluate();
    return false;
  }

  /** A variable whose root is 0 keeps the round-off of the others in its block, however small its own terms are. */
  private faultAtStall(): ConstraintFault | undefined {
    const { unknowns, correction } = this;
    const isSettled = (block: Block): boolean => {
      if (!block.factor(this.jacobian.values)) return false;
      block.solve(correction);
      const largest = block.rows.reduce((most, row) => Math.max(most, Math.abs(unknowns[row])), 0);
      return block.rows.every((row) => Math.abs(correction[row]) <= NEGLIGIBLE * largest + TINY);
    };
    correction.set(this.code.residuals);
    const unmet = this.blocks.find(
      (block) => block.rows.some((row) => !this.isMet(row, STALLED)) && !isSettled(block),
    );
    return unmet && { kind: 'no root', rows: unmet.rows };
  }

  private evaluate(): void {
    this.kernels.counts.gEvals++;
    invoke(this.code.kernel);
  }

  private isMet(row: number, bounds: number): boolean {
    const { residuals, roundOff } = this.code;
    return Math.abs(residuals[row]) <= bounds * PRECISION * (roundOff[row] < Infinity ? roundOff[row] : 0);
  }

  private unmetRow(bounds: number): number {
    return this.scales.findIndex((_, row) => !this.isMet(row, bounds));
  }

  private misfit(): number {
    return this.code.residuals.reduce((sum, value, i) => sum + (value * this.scales[i]) ** 2, 0);
  }
}
