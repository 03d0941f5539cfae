import type { Kernel, Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import type { Kernels } from '../../compile/kernels.js';
import { ShiftedMatrix } from '../../linalg/shifted-matrix.js';
import type { Assignment, Node } from '../../system/graph.js';
import { RATES } from '../../system/program.js';
import { STATE } from '../../system/system.js';
import { loadAt, storeAt, sumOf, timesMass, type Place } from '../../system/vector-code.js';
import { LinearSystem } from '../core/linear-system.js';
import { ScalePrograms } from '../core/error-scale.js';
import type { RadauTable } from './radau-table.js';

/** The slots of the clock: the model's time at the start of the step, its length, and that over the last one's. */
export const CLOCK = { time: 0, step: 1, ratio: 2 } as const;

/** The vector arithmetic of a Radau step. A stage's `change` is its distance from the start of the step. */
export class RadauKernels {
  readonly clock: Float64Array;
  /** Where the next step starts, and the slope there. */
  readonly state: Float64Array;
  readonly slope: Float64Array;
  /** The last step, less its end value, as a polynomial in Newton's form on `nodes`, which run backwards from 1. */
  readonly differences: Float64Array[];
  readonly nodes: number[];
  /** For the real eigenvalue, and for all complex ones. */
  readonly matrices: ShiftedMatrix[];
  /** Guesses the changes by carrying on the last step, or as zero if the ratio is. */
  readonly predict: Kernel;
  /** Leaves the residuals with the linear systems. `correct` applies their solutions, and measures them. */
  readonly findResiduals: Kernel;
  readonly correct: Kernel;
  /** Each leaves the polynomial's defect at a probe with the real system, whose solution `measureError` measures. */
  readonly findDefects: Kernel[];
  readonly measureError: Kernel;
  /** Puts the end of the step into the kernels' state. */
  readonly loadEnd: Kernel;
  readonly accept: Kernel;
  /** Rough nanoseconds for one of Newton's iterations, without its solves. */
  readonly iterationWork: number;
  private readonly arrays: Arrays;
  private readonly scale: ScalePrograms;
  private readonly indices: number[];

  constructor(
    private readonly kernels: Kernels,
    private readonly table: RadauTable,
  ) {
    const { size, differentialCount } = kernels.system;
    const { pattern } = kernels.jacobian('all');
    const allocate = (length: number): Float64Array => kernels.workspace.numbers(length);
    this.scale = ScalePrograms.of(kernels);
    this.indices = [...table.nodes.keys()];
    this.nodes = [...table.nodes.toReversed(), 0];
    this.matrices = [1, table.stages - 1].map(
      (parts) => new ShiftedMatrix(pattern, parts, allocate, differentialCount),
    );
    this.arrays = { ...this.scale.arrays };
    const array = (name: string, length = size): Float64Array => (this.arrays[name] = allocate(length));
    [this.clock, this.state, this.slope] = [array('clock', 3), array('start'), array('slope')];
    this.differences = this.indices.map((k) => array(`difference ${k}`));
    const systems = this.linearSystems();
    for (const k of this.indices) {
      for (const name of ['change', 'rate']) array(`${name} ${k}`);
      const { residual, correction } = systems[Math.min(k, 1)];
      const first = Math.max(0, k - 1) * size;
      this.arrays[`residual ${k}`] = residual.subarray(first, first + size);
      this.arrays[`correction ${k}`] = correction.subarray(first, first + size);
    }
    array('moved');

    const compile = (stages: Stage[]): Kernel => kernels.compile(stages, this.arrays);
    const [residuals, corrections] = [this.residualStages(), this.correctionStages()];
    this.iterationWork = kernels.workOf([...residuals, ...corrections]);
    this.predict = compile([this.prediction()]);
    this.findResiduals = compile(residuals);
    this.correct = compile(corrections);
    this.findDefects = table.probes.map((probe) => compile(this.defectStages(probe)));
    this.measureError = compile([this.scale.measure(this.scale.vector('correction 0'))]);
    this.loadEnd = compile([this.pointAt(1, (place) => this.vectors('change', place)[table.stages - 1])]);
    this.accept = compile([this.acceptance()]);
  }

  /** A solver's own, since each keeps its factors. */
  linearSystems(): LinearSystem[] {
    return this.matrices.map((matrix) => new LinearSystem(this.kernels, matrix));
  }

  private prediction(): Assignment[] {
    const { graph, places } = this.scale;
    const ratio = this.clockAt(CLOCK.ratio);
    return places.flatMap((place) =>
      this.indices.map((stage) => {
        const ahead = graph.mul(graph.constant(this.table.nodes[stage]), ratio);
        const value = this.vectors('difference', place).reduceRight(
          (sum, difference, k) =>
            graph.mul(graph.add(sum, difference), graph.add(ahead, graph.constant(1 - this.nodes[k]))),
          graph.zero,
        );
        return storeAt(`change ${stage}`, place, value);
      }),
    );
  }

  /** In the original basis, so that round-off in the eigenvectors can slow the iteration but not shift its limit. */
  private residualStages(): Stage[] {
    const { graph, places } = this.scale;
    const { nodes, derivative, toEigenbasis } = this.table;
    const evaluations = this.indices.flatMap((stage) => [
      ...this.ratesAt(nodes[stage], (place) => loadAt(graph, `change ${stage}`, place)),
      places.map((place) => storeAt(`rate ${stage}`, place, loadAt(graph, RATES, place))),
    ]);
    const residuals = places.flatMap((place) => {
      const slopes = this.transformed(derivative, this.vectors('change', place));
      const defects = this.vectors('rate', place).map((rate, stage) =>
        graph.sub(rate, this.perStep(slopes[stage], place)),
      );
      return this.transformed(toEigenbasis, defects).map((value, row) =>
        storeAt(`residual ${row}`, place, value),
      );
    });
    return [...evaluations, residuals];
  }

  private correctionStages(): Stage[] {
    const { scale, table } = this;
    const { graph } = scale;
    const corrections = scale.places.flatMap((place) => {
      const moves = this.transformed(table.fromEigenbasis, this.vectors('correction', place));
      const total = sumOf(
        graph,
        moves.map((move) => graph.apply('magnitude', move)),
      );
      return [
        ...this.vectors('change', place).map((change, stage) =>
          storeAt(`change ${stage}`, place, graph.add(change, moves[stage])),
        ),
        storeAt('moved', place, graph.mul(graph.constant(1 / table.stages), total)),
      ];
    });
    return [corrections, ...scale.weigh((place) => this.endAt(place)), scale.measure(scale.vector('moved'))];
  }

  private defectStages({ at, value, slope }: RadauTable['probes'][number]): Stage[] {
    const { graph, places } = this.scale;
    const ofChanges = (weights: Float64Array, place: Place): Node =>
      this.combined(weights, this.vectors('change', place));
    const defects = places.map((place) =>
      storeAt(
        'residual 0',
        place,
        graph.sub(
          this.perStep(ofChanges(slope, place), place),
          loadAt(graph, at === 0 ? 'slope' : RATES, place),
        ),
      ),
    );
    return [...(at === 0 ? [] : this.ratesAt(at, (place) => ofChanges(value, place))), defects];
  }

  private acceptance(): Assignment[] {
    const { scale, nodes } = this;
    const { graph } = scale;
    const polynomial = scale.places.flatMap((place) => {
      const values = [...this.vectors('change', place).reverse(), graph.zero];
      for (let order = 1; order < values.length; order++)
        for (let k = values.length - 1; k >= order; k--)
          values[k] = graph.mul(
            graph.sub(values[k], values[k - 1]),
            graph.constant(1 / (nodes[k] - nodes[k - order])),
          );
      return values.slice(1).map((value, k) => storeAt(`difference ${k}`, place, value));
    });
    return [...polynomial, ...scale.accept('start', (place) => this.endAt(place))];
  }

  /** The rates are called and not repeated, so that these kernels are the same for all values of the parameters. */
  private ratesAt(share: number, change: (place: Place) => Node): Stage[] {
    return [this.pointAt(share, change), this.kernels.all];
  }

  private pointAt(share: number, change: (place: Place) => Node): Assignment[] {
    const { graph, places } = this.scale;
    const time = graph.add(
      this.clockAt(CLOCK.time),
      graph.mul(graph.constant(share), this.clockAt(CLOCK.step)),
    );
    const point = places.map((place) =>
      storeAt(STATE, place, graph.add(loadAt(graph, 'start', place), change(place))),
    );
    return [...point, storeAt(STATE, { slots: this.kernels.system.size }, time)];
  }

  private endAt(place: Place): Node {
    const { graph } = this.scale;
    return graph.add(loadAt(graph, 'start', place), loadAt(graph, `change ${this.table.stages - 1}`, place));
  }

  private vectors(name: string, place: Place): Node[] {
    return this.indices.map((index) => loadAt(this.scale.graph, `${name} ${index}`, place));
  }

  private transformed(matrix: Float64Array, vectors: Node[]): Node[] {
    return vectors.map((_, row) => this.combined(matrix.subarray(row * vectors.length), vectors));
  }

  private combined(weights: Float64Array, vectors: Node[]): Node {
    const { graph } = this.scale;
    return sumOf(
      graph,
      vectors.map((vector, index) => graph.mul(graph.constant(weights[index]), vector)),
    );
  }

  /** The left side of M·y′ = f. */
  private perStep(change: Node, place: Place): Node {
    const { graph } = this.scale;
    const slope = graph.mul(change, graph.div(graph.one, this.clockAt(CLOCK.step)));
    return timesMass(graph, this.kernels.system, place, slope);
  }

  private clockAt(slots: number): Node {
    return loadAt(this.scale.graph, 'clock', { slots });
  }
}
