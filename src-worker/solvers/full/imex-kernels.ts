import type { Kernel, Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import type { Kernels } from '../../compile/kernels.js';
import { ShiftedMatrix } from '../../linalg/shifted-matrix.js';
import type { Assignment, Node } from '../../system/graph.js';
import { RATES } from '../../system/program.js';
import { STATE } from '../../system/system.js';
import { loadAt, placesIn, storeAt, sumOf, type Place } from '../../system/vector-code.js';
import { ScalePrograms, type Vector } from '../core/error-scale.js';
import { LinearSystem } from '../core/linear-system.js';
import { EMBEDDED_WEIGHTS, EXPLICIT, GAMMA, IMPLICIT, NODES, WEIGHTS } from './imex-table.js';

/** The slots of the clock: the model's time at the start of the step, its length h, and 1/hγ. */
export const CLOCK = { time: 0, step: 1, shift: 2 } as const;

/** The share θ of a step at which w = θ²(1 − θ)² has w′/w = 1/γ, so that collocation there needs no new factors. */
export const PROBE = 0.5 + 2 * GAMMA - Math.hypot(0.5, 2 * GAMMA);

const VECTORS = [
  'start',
  'end',
  'endSlope',
  'previous',
  'previousSlope',
  'known',
  'lastStage',
  'moved',
  'bulge',
  'error',
  'gap',
  'slopeGap',
] as const;

/**
 * The vector arithmetic of an IMEX step. Each implicit equation is y = known + hγ·g(x, y), solved in the kernels'
 * state. M stands for (I − hγ ∂g/∂y)⁻¹, which keeps what is not stiff and removes what is.
 */
export class ImexKernels {
  readonly clock: Float64Array;
  readonly vectors = {} as Record<(typeof VECTORS)[number], Float64Array>;
  /** The rates at `start`. */
  readonly slope: Float64Array;
  readonly matrix: ShiftedMatrix;
  /** For each stage from the second: what sets up its equation, and what keeps its slopes. */
  readonly stages: { setUp: Kernel; keep: Kernel }[];
  /** One of Newton's iterations, around the rates and a solve. `correct` measures the correction. */
  readonly findResidual: Kernel;
  readonly correct: Kernel;
  /** Sets up the last stage's equation again, at the step's own end in the slow variables. */
  readonly setUpEnd: Kernel;
  /** With a solve between each two, these move the last stage by (I − M)² of the way to that equation's root. */
  readonly filterEnd: Kernel[];
  /** Around a solve: the embedded error, with M applied to its fast part. The gaps are measured with it. */
  readonly findError: Kernel;
  readonly measureError: Kernel;
  /** Sets up the equation that corrects the cubic at the probe. `findBulge` keeps the correction, and M of it is measured. */
  readonly setUpProbe: Kernel;
  readonly findBulge: Kernel;
  readonly measureBulge: Kernel;
  readonly accept: Kernel;

  constructor(private readonly kernels: Kernels) {
    const { size, slowCount } = kernels.system;
    const scale = ScalePrograms.of(kernels);
    const { graph, places: all } = scale;
    const { add, sub, mul } = graph;
    const [slow, fast] = [placesIn(0, slowCount), placesIn(slowCount, size)];
    const allocate = (length: number): Float64Array => kernels.workspace.numbers(length);
    this.matrix = new ShiftedMatrix(kernels.jacobian('fast').pattern, 1, allocate);
    const { residual, correction } = this.linearSystem();
    this.clock = allocate(3);
    const arrays: Arrays = { ...scale.arrays, clock: this.clock, imexResidual: residual, solved: correction };
    for (const name of VECTORS) arrays[name] = this.vectors[name] = allocate(size);
    for (const stage of NODES.keys()) arrays[`slope ${stage}`] = allocate(size);
    this.slope = arrays['slope 0'];

    const [time, step, shift] = Object.values(CLOCK).map((slots) => loadAt(graph, 'clock', { slots }));
    const of = (name: string): Vector => scale.vector(name);
    const [state, rates, solved, start, end, known] = [STATE, RATES, 'solved', 'start', 'end', 'known'].map(
      of,
    );
    const times =
      (factor: number | Node, vector: Vector): Vector =>
      (place) =>
        mul(typeof factor === 'number' ? graph.constant(factor) : factor, vector(place));
    const plus =
      (...terms: Vector[]): Vector =>
      (place) =>
        sumOf(
          graph,
          terms.map((term) => term(place)),
        );
    const minus =
      (a: Vector, b: Vector): Vector =>
      (place) =>
        sub(a(place), b(place));
    const set = (name: string, places: Place[], value: Vector): Assignment[] =>
      places.map((place) => storeAt(name, place, value(place)));
    const compile = (...stages: Stage[]): Kernel => kernels.compile(stages, arrays);
    const rise = (weights: number[]): Vector =>
      times(step, plus(...weights.flatMap((weight, j) => (weight ? times(weight, of(`slope ${j}`)) : []))));
    const setTime = (share: number): Assignment[] => [
      storeAt(STATE, { slots: size }, add(time, mul(graph.constant(share), step))),
    ];
    /** The next solve gives M times this vector. */
    const damp = (vector: Vector): Assignment[] => set('imexResidual', fast, times(shift, vector));
    // From the equation and not from g, which would multiply Newton's error by the stiffness.
    const fastSlope = times(shift, minus(state, known));

    this.stages = NODES.slice(1).map((node, before) => ({
      setUp: compile(
        set(STATE, slow, plus(start, rise(EXPLICIT[before + 1]))),
        set('known', fast, plus(start, rise(IMPLICIT[before + 1]))),
        set(STATE, fast, plus(known, times(GAMMA, times(step, of(`slope ${before}`))))),
        setTime(node),
      ),
      keep: compile(set(`slope ${before + 1}`, slow, rates), set(`slope ${before + 1}`, fast, fastSlope)),
    }));
    this.findResidual = compile(set('imexResidual', fast, minus(rates, fastSlope)));
    this.correct = compile(
      set(STATE, fast, plus(state, solved)),
      ...scale.weigh(state),
      scale.measure(solved),
    );

    const [lastStage, moved, endSlope] = ['lastStage', 'moved', 'endSlope'].map(of);
    const keepStiffPart = [
      set('moved', fast, minus(moved, solved)),
      set('endSlope', fast, plus(endSlope, times(shift, moved))),
    ];
    this.setUpEnd = compile(set('lastStage', all, state), set(STATE, slow, plus(start, rise(WEIGHTS))));
    this.filterEnd = [
      compile(set('moved', fast, minus(state, lastStage)), set('endSlope', fast, fastSlope), damp(moved)),
      compile(...keepStiffPart, damp(moved)),
      compile(...keepStiffPart, set(STATE, fast, plus(lastStage, moved)), set('end', all, state)),
    ];

    const error = rise(WEIGHTS.map((weight, j) => weight - EMBEDDED_WEIGHTS[j]));
    this.findError = compile(
      set('endSlope', slow, rates),
      set('error', slow, error),
      set('gap', slow, minus(end, lastStage)),
      set('slopeGap', slow, minus(rates, of(`slope ${NODES.length - 1}`))),
      damp(error),
    );
    this.measureError = compile(
      set('error', fast, solved),
      ...scale.weigh(end),
      scale.measure(...['error', 'gap', 'slopeGap'].map(of)),
    );

    const cubic = ([ofRise, ofFirst, ofLast]: number[]): Vector =>
      plus(
        times(ofRise, minus(end, start)),
        times(step, plus(times(ofFirst, of('slope 0')), times(ofLast, endSlope))),
      );
    const value = plus(start, cubic(hermiteWeights(PROBE)));
    const lead = times(GAMMA, cubic(hermiteSlopeWeights(PROBE)));
    this.setUpProbe = compile(set(STATE, all, value), set('known', fast, minus(state, lead)), setTime(PROBE));
    this.findBulge = compile(
      set('bulge', slow, minus(times(GAMMA, times(step, rates)), lead)),
      set('bulge', fast, minus(state, value)),
      damp(of('bulge')),
    );
    this.measureBulge = compile(...scale.weigh(end), scale.measure(solved));
    this.accept = compile(
      set('previous', all, start),
      set('previousSlope', all, of('slope 0')),
      set('slope 0', all, endSlope),
      scale.accept('start', end),
    );
  }

  /** A solver's own, since each keeps its factors. */
  linearSystem(): LinearSystem {
    return new LinearSystem(this.kernels, this.matrix, this.kernels.system.slowCount);
  }
}

/** What the rise of a step, and h times its first and last slope, add to its start in Hermite's cubic. */
export const hermiteWeights = (s: number): number[] => [
  s * s * (3 - 2 * s),
  s * (1 - s) ** 2,
  s * s * (s - 1),
];

/** Their derivatives by the share of the step. */
export const hermiteSlopeWeights = (s: number): number[] => [
  6 * s * (1 - s),
  (1 - s) * (1 - 3 * s),
  s * (3 * s - 2),
];
