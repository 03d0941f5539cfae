import type { Kernel, Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import type { Kernels } from '../../compile/kernels.js';
import type { Assignment, Node } from '../../system/graph.js';
import { RATES } from '../../system/program.js';
import { STATE } from '../../system/system.js';
import { loadAt, storeAt, sumOf, type Place } from '../../system/vector-code.js';
import { ScalePrograms } from '../core/error-scale.js';
import { COUPLING, DENSE_OUTPUT, ERROR_3, ERROR_5, NODES } from './rk8-table.js';

/** The stage whose point is the end of the step. Its slope is also the first of the next step. */
const END = 12;
const slopeArray = (stage: number): string => `slope ${stage}`;

/** What a step leaves in the scale's norms: the errors of order 5 and 3, and how its last two stages differ. */
export const NORMS = { error5: 0, error3: 1, pointGap: 2, slopeGap: 3 } as const;

/** A whole step of the method as one kernel, and its arrays. */
export class Rk8Kernels {
  /** The model's time at the start of the step, and the step's length. */
  readonly clock: Float64Array;
  /** Where the next step starts, and the slope there. */
  readonly state: Float64Array;
  readonly slope: Float64Array;
  /** Where the last step started, and how far it went. */
  readonly start: Float64Array;
  readonly change: Float64Array;
  /** The coefficients of the dense output after the first, which is `change`. */
  readonly dense: Float64Array[];
  readonly step: Kernel;
  readonly accept: Kernel;
  readonly work: number;
  private readonly arrays: Arrays;
  private readonly scale: ScalePrograms;

  constructor(private readonly kernels: Kernels) {
    const scale = (this.scale = ScalePrograms.of(kernels));
    const { graph, places } = scale;
    this.arrays = { ...scale.arrays };
    const array = (name: string, length = kernels.system.size): Float64Array =>
      (this.arrays[name] = kernels.workspace.numbers(length));
    this.clock = array('clock', 2);
    [this.state, this.slope, this.start, this.change] = ['current', 'slope', 'start', 'change'].map((name) =>
      array(name),
    );
    NODES.forEach((_, stage) => array(slopeArray(stage)));
    this.dense = Array.from({ length: 6 }, (_, row) => array(`dense ${row}`));

    const move = (from: string, to: string): Assignment[] =>
      places.map((place) => storeAt(to, place, loadAt(graph, from, place)));
    const measured = [
      ERROR_5,
      ERROR_3,
      less(COUPLING[END], COUPLING[END - 1]),
      less(unit(END), unit(END - 1)),
    ];
    const step = [
      [...move('current', 'start'), ...move('slope', slopeArray(0))],
      ...this.stages(1, END),
      this.combinations({ change: COUPLING[END] }, END),
      ...scale.weigh(scale.vector(STATE)),
      scale.measure(...measured.map((weights) => (place: Place) => this.combine(weights, place))),
    ];
    const accept = [[...move(RATES, 'slope'), ...scale.accept('current', scale.vector(STATE))]];
    this.work = kernels.workOf([...step, ...accept]);
    this.step = kernels.compile(step, this.arrays);
    this.accept = kernels.compile(accept, this.arrays);
  }

  /** Takes three more stages, and fills `dense`. */
  compileDenseOutput(): Kernel {
    const last = NODES.length - 1;
    const first = less(unit(0), COUPLING[END]);
    const second = less(less(COUPLING[END], unit(END)), first);
    const rows = [first, second, ...DENSE_OUTPUT].map((row, index) => [`dense ${index}`, row]);
    return this.kernels.compile(
      [...this.stages(END + 1, last), this.combinations(Object.fromEntries(rows), last)],
      this.arrays,
    );
  }

  private stages(first: number, last: number): Stage[] {
    const { kernels } = this;
    const { graph, places } = this.scale;
    const stages: Stage[] = [];
    for (let stage = first; stage <= last; stage++) {
      const newest = stage > first ? stage - 1 : undefined;
      const point = places.flatMap((place) => [
        ...this.keepSlope(place, newest),
        storeAt(
          STATE,
          place,
          graph.add(loadAt(graph, 'start', place), this.combine(COUPLING[stage], place, newest)),
        ),
      ]);
      const time = graph.add(loadAt(graph, 'clock'), graph.mul(graph.constant(NODES[stage]), this.length()));
      stages.push([...point, storeAt(STATE, { slots: kernels.system.size }, time)], kernels.ratesStage);
    }
    return stages;
  }

  private combinations(weights: Record<string, number[]>, newest: number): Assignment[] {
    return this.scale.places.flatMap((place) => [
      ...this.keepSlope(place, newest),
      ...Object.entries(weights).map(([name, row]) => storeAt(name, place, this.combine(row, place, newest))),
    ]);
  }

  /** The newest slope is still among the rates. */
  private keepSlope(place: Place, newest?: number): Assignment[] {
    return newest === undefined
      ? []
      : [storeAt(slopeArray(newest), place, loadAt(this.scale.graph, RATES, place))];
  }

  /** The step times a weighted sum of slopes. */
  private combine(weights: number[], place: Place, newest?: number): Node {
    const { graph } = this.scale;
    const terms = weights.map((weight, stage) =>
      graph.mul(graph.constant(weight), loadAt(graph, stage === newest ? RATES : slopeArray(stage), place)),
    );
    return graph.mul(this.length(), sumOf(graph, terms));
  }

  private length(): Node {
    return loadAt(this.scale.graph, 'clock', { slots: 1 });
  }
}

const unit = (stage: number): number[] => [...Array<number>(stage).fill(0), 1];

const less = (a: number[], b: number[]): number[] =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, index) => (a[index] ?? 0) - (b[index] ?? 0));
