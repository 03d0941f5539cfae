import type { Kernel, Stage } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { CORRECTION, RESIDUAL } from '../../linalg/block-programs.js';
import type { Assignment, Node } from '../../system/graph.js';
import { RATES } from '../../system/program.js';
import { STATE } from '../../system/system.js';
import { loadAt, placesIn, storeAt, tableAt, timesMass, type Place } from '../../system/vector-code.js';
import { ScalePrograms } from '../core/error-scale.js';
import type { FastSystem } from '../manifold/micro-solver.js';
import { coefficientsOf } from './expansion.js';
import { PowerSeries } from './series.js';

/** The weight of the last coefficient but one, which stands in where the last vanishes by symmetry. */
const NEXT_TO_LAST = 0.25;

/** The errors of the slow variables add up from step to step, while those of the fast ones are forgotten. */
const SLOW_STRICTNESS = 30;

/** What a Taylor step needs around its sweeps. Those that measure leave a norm with the error scale. */
export class StepKernels {
  readonly series: PowerSeries;
  /** The variables and their derivatives where the last step ended. */
  readonly state: Float64Array;
  readonly slope: Float64Array;
  /** The series' unit of time, and the share of it at which `finish` sums. */
  readonly clock: Float64Array;
  /** Starts the series from `state` and `slope`. */
  readonly begin: Kernel;
  /** Sets the weights, and measures the first terms too. */
  readonly measureLastTerms: Kernel;
  /** Also clears the change. */
  readonly measureChange: Kernel;
  /** How far the sweeps have moved the start of the series from `state`. */
  readonly measureShift: Kernel;
  /** Sums the series into the kernels' state, and leaves their defect there for the fast system to solve. */
  readonly finish: Kernel;
  readonly measureDefect: Kernel;
  readonly accept: Kernel;
  readonly work: number;

  constructor(kernels: Kernels, linear: FastSystem, degree: number) {
    const { workspace } = kernels;
    const { size, slowCount } = kernels.system;
    const scale = ScalePrograms.of(kernels);
    const { graph, places } = scale;
    const { add, sub, mul } = graph;
    this.series = new PowerSeries(kernels, degree, 'found');
    this.state = workspace.numbers(size);
    this.slope = workspace.numbers(size);
    this.clock = workspace.numbers(2);
    const { coefficients, change } = this.series;
    const arrays = {
      ...scale.arrays,
      ...Object.fromEntries(coefficients.map((values, j) => [coefficientsOf('series', j), values])),
      ...{ start: this.state, slope: this.slope, clock: this.clock, change },
      ...{ [RESIDUAL]: linear.residual, [CORRECTION]: linear.correction },
    };
    let work = 0;
    const compile = (...stages: Stage[]): Kernel => {
      work += kernels.workOf(stages);
      return kernels.compile(stages, arrays);
    };
    const [unit, share] = [0, 1].map((slots) => loadAt(graph, 'clock', { slots }));
    const at = (array: string, place: Place): Node => loadAt(graph, array, place);
    const term = (j: number, place: Place): Node => at(coefficientsOf('series', j), place);
    const magnitude = (node: Node): Node => graph.apply('magnitude', node);
    const strictness = (slot: number): number => (slot < slowCount ? SLOW_STRICTNESS : 1);
    const strict =
      (vector: (place: Place) => Node) =>
      (place: Place): Node =>
        mul(graph.constant(tableAt(place, strictness), place.domain), vector(place));
    const measure = (...vectors: ((place: Place) => Node)[]): Assignment[] =>
      scale.measure(...vectors.map(strict));
    const clearChange = places.map((place) => storeAt('change', place, graph.zero));

    this.begin = compile(
      places.flatMap((place) => {
        const known = [at('start', place), mul(unit, at('slope', place))];
        return coefficients.map((_, j) =>
          storeAt(coefficientsOf('series', j), place, known[j] ?? graph.zero),
        );
      }),
    );
    this.measureLastTerms = compile(
      ...scale.weigh((place) => add(term(0, place), term(1, place))),
      measure(
        (place) =>
          add(
            magnitude(term(degree, place)),
            mul(graph.constant(NEXT_TO_LAST), magnitude(term(degree - 1, place))),
          ),
        (place) => add(magnitude(term(1, place)), magnitude(term(2, place))),
      ),
      clearChange,
    );
    this.measureChange = compile([...measure(scale.vector('change')), ...clearChange]);
    this.measureShift = compile(scale.measure((place) => sub(term(0, place), at('start', place))));

    const sums = places.flatMap((place): Assignment[] => {
      let [value, slope] = [graph.zero, graph.zero];
      for (let j = degree + 1; j >= 0; j--) {
        slope = add(mul(slope, share), value);
        value = add(mul(value, share), term(j, place));
      }
      return [storeAt(STATE, place, value), storeAt('slope', place, mul(slope, graph.div(graph.one, unit)))];
    });
    const defect = (place: Place): Node =>
      sub(timesMass(graph, kernels.system, place, at('slope', place)), at(RATES, place));
    this.finish = compile(
      sums,
      kernels.ratesStage,
      placesIn(slowCount, size).map((place) => storeAt(RESIDUAL, place, defect(place))),
    );
    // A slow variable's defect grows like a high power of the time, and its error is the integral.
    const length = mul(mul(unit, share), graph.constant(1 / (degree + 2)));
    this.measureDefect = compile(
      placesIn(0, slowCount).map((place) => storeAt(CORRECTION, place, mul(length, defect(place)))),
      measure(scale.vector(CORRECTION)),
    );
    this.accept = compile(scale.accept('start', scale.vector(STATE)));
    this.work = work;
  }
}
