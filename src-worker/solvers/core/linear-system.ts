import { invoke, type Kernel, type Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { CORRECTION, FACTORS, GROWTH, RESIDUAL, blockPrograms } from '../../linalg/block-programs.js';
import { SparseLu } from '../../linalg/sparse-lu.js';
import { tabledLu } from '../../linalg/tabled-lu.js';
import { copy } from '../../linalg/vectors.js';
import { JACOBIAN, type Pattern } from '../../system/jacobian.js';
import { workOf } from '../../system/vector-code.js';

/** Pivots on the diagonal are given up when they cost more than four digits. */
const MAX_GROWTH = 1e4;
/** Rough nanoseconds for each entry of the factors in a sparse solve. */
const SPARSE_WORK = 2.5;

/** Its values lie in the workspace. */
interface Matrix {
  pattern: Pattern;
  values: Float64Array;
  /** Of a `ShiftedMatrix`. */
  jacobian?: Pattern;
  parts?: number;
}

/** The kernels and the memory that all solvers with one matrix share. */
class SharedSolver {
  readonly arrays: Arrays;
  readonly blocks:
    { factor: Kernel; solve: Kernel; stage: Stage; solveWork: number; factorWork: number } | undefined;
  /** Whose factors are in the memory. */
  owner: LinearSystem | undefined;
  readonly solveSparse = (): void => this.owner?.solve();

  constructor(kernels: Kernels, { pattern, values, jacobian = pattern, parts = 1 }: Matrix, first: number) {
    const { workspace } = kernels;
    const programs = blockPrograms(pattern, first, parts);
    this.arrays = {
      [JACOBIAN]: values,
      [RESIDUAL]: workspace.numbers(first + pattern.size),
      [CORRECTION]: workspace.numbers(first + pattern.size),
      [FACTORS]: workspace.numbers(programs?.factorCount ?? 0),
      [GROWTH]: workspace.numbers(programs?.blockCount ?? 0),
    };
    if (!programs) {
      const tabled = tabledLu(workspace, jacobian, parts, this.arrays, first);
      this.blocks = tabled && { ...tabled, stage: tabled.solve };
      return;
    }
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

const sharedSolverOf = perKernels(
  (kernels, matrix: Matrix, first: number) => new SharedSolver(kernels, matrix, first),
);

/** Linear solves with a matrix whose values change: by kernels where pivots on the diagonal will do, else by the sparse LU. */
export class LinearSystem {
  /** The right side and the solution. Both are scratch, and begin at the slot `first`. */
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

  constructor(
    kernels: Kernels,
    private readonly matrix: Matrix,
    private readonly first = 0,
  ) {
    this.shared = sharedSolverOf(kernels, matrix, first);
    const { arrays } = this.shared;
    this.residual = arrays[RESIDUAL];
    this.correction = arrays[CORRECTION];
    this.factors = arrays[FACTORS];
    this.growth = arrays[GROWTH];
    this.lu = new SparseLu(matrix.pattern);
    this.unknowns = this.correction.subarray(first);
    this.isSparse = !this.shared.blocks;
  }

  get solveWork(): number {
    const { blocks } = this.shared;
    return blocks && !this.isSparse
      ? blocks.solveWork
      : SPARSE_WORK * (this.lu.entries || this.matrix.values.length);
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

  /** False for a singular matrix. */
  factor(): boolean {
    const { growth } = this;
    const { blocks } = this.shared;
    this.claim();
    if (blocks) {
      invoke(blocks.factor);
      this.isSparse = false;
      for (let block = 0; block < growth.length; block++)
        if (!(growth[block] <= MAX_GROWTH)) this.isSparse = true;
    }
    return !this.isSparse || this.lu.factor(this.matrix.values);
  }

  solve(): void {
    const { blocks } = this.shared;
    this.claim();
    if (blocks && !this.isSparse) return invoke(blocks.solve);
    copy(this.residual, this.correction, this.first, this.residual.length);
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
