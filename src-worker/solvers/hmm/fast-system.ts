import { invoke, type Kernel, type Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import type { Jacobian, Kernels } from '../../compile/kernels.js';
import { CORRECTION, FACTORS, GROWTH, RESIDUAL, blockPrograms } from '../../linalg/block-programs.js';
import { SparseLu } from '../../linalg/sparse-lu.js';
import { copy } from '../../linalg/vectors.js';
import { JACOBIAN } from '../../model/jacobian.js';
import { workOf } from '../../model/vector-code.js';

/** Pivots on the diagonal are given up when they cost more than four digits. */
const MOST_GROWTH = 1e4;
/** Rough nanoseconds for each entry of the matrix in a sparse solve. */
const SPARSE_WORK = 4;

/** The kernels and the memory that all solvers of one system share. */
class SharedSolver {
  readonly arrays: Arrays;
  readonly blocks:
    { factor: Kernel; solve: Kernel; stage: Stage; solveWork: number; factorWork: number } | undefined;
  /** Whose factors are in the memory. */
  owner: FastSystem | undefined;
  readonly solveSparse = (): void => this.owner?.solve();

  constructor(kernels: Kernels) {
    const { system, workspace } = kernels;
    const { pattern, values } = kernels.jacobian('fast');
    const programs = blockPrograms(pattern, system.slowCount);
    this.arrays = {
      [JACOBIAN]: values,
      [RESIDUAL]: workspace.numbers(system.size),
      [CORRECTION]: workspace.numbers(system.size),
      [FACTORS]: workspace.numbers(programs?.factorCount ?? 0),
      [GROWTH]: workspace.numbers(programs?.blockCount ?? 0),
    };
    if (!programs) return;
    const [factor, solve] = [programs.factor, programs.solve].map((program) =>
      kernels.compile([program], this.arrays),
    );
    const stage = kernels.inlinedIfShort(programs.solve, solve);
    this.blocks = {
      factor,
      solve,
      stage,
      solveWork: workOf(programs.solve),
      factorWork: workOf(programs.factor),
    };
  }
}

/** Linear solves with ∂g/∂y: by kernels where its blocks are small, else by the sparse LU. */
export class FastSystem {
  readonly jacobian: Jacobian;
  /** The right side and the solution. Both are scratch, laid out like the state. */
  readonly residual: Float64Array;
  readonly correction: Float64Array;
  /** Whether the last factorisation is the sparse one. */
  isSparse = false;
  private readonly shared: SharedSolver;
  private readonly factors: Float64Array;
  private readonly growth: Float64Array;
  private readonly lu: SparseLu;
  private readonly unknowns: Float64Array;
  private savedFactors: Float64Array | undefined;

  constructor(private readonly kernels: Kernels) {
    this.jacobian = kernels.jacobian('fast');
    this.shared = kernels.once('fast solver', () => new SharedSolver(kernels));
    const { arrays } = this.shared;
    this.residual = arrays[RESIDUAL];
    this.correction = arrays[CORRECTION];
    this.factors = arrays[FACTORS];
    this.growth = arrays[GROWTH];
    this.lu = new SparseLu(this.jacobian.pattern);
    this.unknowns = this.correction.subarray(kernels.system.slowCount);
    this.isSparse = !this.shared.blocks;
  }

  get solveWork(): number {
    const { blocks } = this.shared;
    return blocks && !this.isSparse ? blocks.solveWork : SPARSE_WORK * this.jacobian.values.length;
  }

  /** How many solves cost as much as one factorisation. */
  get solvesPerFactorization(): number {
    const { blocks } = this.shared;
    return blocks && !this.isSparse
      ? (blocks.factorWork / blocks.solveWork) | 0
      : this.lu.solvesPerFactorization;
  }

  /** A solve as part of a larger kernel, which is good while `isSparse` stays as it is. Call `claim` before it. */
  get solveStage(): { stage: Stage; arrays: Arrays } {
    const { blocks, solveSparse, arrays } = this.shared;
    return { stage: blocks && !this.isSparse ? blocks.stage : solveSparse, arrays };
  }

  /** Factors at the kernels' state. False for a singular matrix. */
  factor(): boolean {
    const { kernels, growth } = this;
    const { blocks } = this.shared;
    this.claim();
    kernels.differentiate(this.jacobian);
    kernels.counts.factorizations++;
    if (blocks) {
      invoke(blocks.factor);
      this.isSparse = false;
      for (let block = 0; block < growth.length; block++)
        if (!(growth[block] <= MOST_GROWTH)) this.isSparse = true;
    }
    return !this.isSparse || this.lu.factor(this.jacobian.values);
  }

  solve(): void {
    const { blocks } = this.shared;
    this.claim();
    if (blocks && !this.isSparse) return invoke(blocks.solve);
    copy(this.residual, this.correction, this.kernels.system.slowCount, this.residual.length);
    this.lu.solve(this.unknowns);
  }

  /** Puts its own factors back in the shared memory, so that output and checks never disturb a run. */
  claim(): void {
    const { shared, factors } = this;
    if (shared.owner === this) return;
    if (shared.owner) (shared.owner.savedFactors ??= new Float64Array(factors.length)).set(factors);
    if (this.savedFactors) factors.set(this.savedFactors);
    shared.owner = this;
  }
}
