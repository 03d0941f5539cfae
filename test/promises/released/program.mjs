// A user's program, written against the first release. Its argument is the URL of the library.
import { readFileSync } from 'node:fs';

const { argv, stdout } = globalThis.process;
const { solve, solveReference, measureError, checkModel, importModel, InputError, ModelError } = await import(
  argv[2]
);

const model = readFileSync('lag.mgt', 'utf8');
const problem = {
  model,
  parameters: { a: 2 },
  fast: ['y'],
  tEnd: 'a/2',
  samples: 4,
  store: ['x'],
  logTime: false,
};
const hooks = { onProgress() {}, isCancelled: () => false };
const run = solve(problem, { scheme: 'hmm0+1', dt: 0.01, ratio: [4], degree: 2, repeat: 1, ...hooks });
const reference = solveReference(problem, hooks);

function refusal(call) {
  try {
    call();
  } catch (error) {
    return { isInputError: error instanceof InputError, isModelError: error instanceof ModelError };
  }
}

const answers = {
  run,
  reference,
  error: measureError(run, reference),
  byDefault: solve(problem),
  check: checkModel(problem, hooks),
  imported: importModel('decay.ode', readFileSync('decay.ode', 'utf8')),
  badModel: refusal(() => solve({ model: "x' = (" })),
  badScheme: refusal(() => solve(problem, { scheme: 'none' })),
};
stdout.write(
  JSON.stringify(answers, (_, value) => (ArrayBuffer.isView(value) ? [...value].slice(0, 4) : value)),
);
