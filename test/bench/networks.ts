/** Published reaction networks, beside CVODE: see "Published models" in docs/benchmarks.md. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { outDir, projectRoot } from '../../build/paths.js';
import { formatSeconds } from '../../src-worker/base/format.js';
import type * as Library from '../../src-worker/index.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { sourcesOf } from './c-model.js';
import { SUNDIALS_FLAGS } from './peers.js';
import { peerFile, scratchFile, sessionWith } from './programs.js';
import { atMost, formatRatio, type Report } from './report.js';
import type { Session } from './solver.js';

const FOLDERS = ['biomodels', 'biomodels-networks'].map((name) =>
  join(projectRoot, '../shared/samples', name),
);
const [GOAL, SAMPLES] = [1e-6, 101];
/** Half decades from 1e-3 to 1e-12. */
const TOLERANCES = Array.from({ length: 19 }, (_, rung) => 10 ** (-3 - rung / 2));
const REFERENCE_TOLERANCE = 1e-12;
const [TIMING_SECONDS, ROUNDS] = [0.1, 3];
const [MANY_SPECIES, SLACK_SECONDS] = [30, 1e-4];

export const sampleFiles = (): string[] =>
  FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
export const missingSamples = () => FOLDERS.find((folder) => !existsSync(folder));

const median = (values: number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

async function leastSeconds(task: (round: number) => unknown): Promise<number> {
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const began = performance.now();
    await task(round);
    least = Math.min(least, (performance.now() - began) / 1000);
  }
  return least;
}

/** The loosest tolerance that reaches the goal, as the next one does too. */
async function toleranceFor(errorAt: (tolerance: number) => Promise<number> | number): Promise<number> {
  let passed: number | undefined;
  for (const tolerance of TOLERANCES) {
    if (!((await errorAt(tolerance)) <= GOAL)) passed = undefined;
    else if (passed) return passed;
    else passed = tolerance;
  }
  return NaN;
}

async function using<T>(session: Session, use: (session: Session) => Promise<T>): Promise<T> {
  try {
    return await use(session);
  } finally {
    session.close?.();
  }
}

async function race({ importModel, solve }: typeof Library, driver: string, file: string) {
  const read = () => importModel(file, readFileSync(file, 'utf8')).text;
  const problem = { model: read(), samples: SAMPLES };
  const system = lowerProblem(problem);
  const columnsOf = ({ series }: Library.RunResult) =>
    system.names.map((name) => series.columns.find((column) => column.name === name) as Library.Column);
  const exact = columnsOf(solve(problem, { scheme: 'radau', tol: REFERENCE_TOLERANCE }));
  const peaks = exact.map(({ low, high }) => Math.max(...[...low, ...high].map(Math.abs)) || 1);
  const errorOf = (valueAt: (variable: number, sample: number) => number) =>
    Math.max(
      ...exact.map(({ values }, i) =>
        Math.max(...values.slice(1).map((value, at) => Math.abs(valueAt(i, at + 1) - value) / peaks[i])),
      ),
    );

  const tol = await toleranceFor((tol) => {
    const columns = columnsOf(solve(problem, { tol }));
    return errorOf((i, sample) => columns[i].values[sample]);
  });
  const own = {
    solve: tol ? solve(problem, { tol, repeat: ROUNDS }).cost.seconds : Infinity,
    // A new comment makes it a model that the engine has not compiled.
    answer: tol
      ? await leastSeconds((round) => solve({ ...problem, model: `${read()}\n# ${round}` }, { tol }))
      : Infinity,
  };

  const sources = sourcesOf(system);
  const peer = { solve: Infinity, answer: Infinity, variant: '' };
  for (const [code, solvers] of [
    [sources.withJacobian, ['dense', 'KLU']],
    [sources.rates, ['dense']],
  ] as const) {
    const [source, library] = [scratchFile('.c'), scratchFile('.so')];
    writeFileSync(source, code);
    const compiling = await leastSeconds(() =>
      execFileSync('cc', ['-O2', '-shared', '-fPIC', source, '-lm', '-o', library]),
    );
    for (const solver of solvers) {
      const session = sessionWith(driver, [library, solver, ...[SAMPLES, ...peaks].map(String)]);
      const seconds = await using(session, async () => {
        const tolerance = await toleranceFor(async (tolerance) => {
          const answer = await session.solve(tolerance, 0);
          if (typeof answer === 'string') return NaN;
          return errorOf((i, sample) => answer.slow[(sample - 1) * system.size + i]);
        });
        const timed = tolerance ? await session.solve(tolerance, TIMING_SECONDS) : 'failed';
        return typeof timed === 'string' ? Infinity : timed.seconds;
      });
      peer.answer = Math.min(peer.answer, compiling + seconds);
      if (seconds < peer.solve) Object.assign(peer, { solve: seconds, variant: solver });
    }
  }
  // CVODE's reaching the goal is what confirms the reference.
  if (peer.solve === Infinity) throw new Error(`CVODE does not agree with the reference of ${file}.`);
  return { name: basename(file, '.xml').replace(/^BIOMD0*/, ''), size: system.size, tol, own, peer };
}

export async function networks(): Promise<Report> {
  const library = (await import(pathToFileURL(join(outDir, 'main/index.js')).href)) as typeof Library;
  const driver = scratchFile('');
  execFileSync('cc', ['-O2', peerFile('network.c'), ...SUNDIALS_FLAGS, '-ldl', '-lm', '-o', driver]);
  const files = sampleFiles();
  // Warms the process.
  for (const file of files)
    library.solve({ model: library.importModel(file, readFileSync(file, 'utf8')).text });
  const races = [];
  for (const file of files) races.push(await race(library, driver, file));
  races.sort((a, b) => a.size - b.size);

  const solves = (chosen: typeof races) => chosen.map(({ own, peer }) => own.solve / peer.solve);
  const answers = races.map(({ own, peer }) => own.answer / peer.answer);
  const worst = Math.max(...races.map(({ own, peer }) => (own.solve - SLACK_SECONDS) / peer.solve));
  return {
    name: 'networks',
    title: 'BioModels beside CVODE',
    rows: [
      [
        'Model',
        'Variables',
        'Tolerance',
        'auto',
        'CVODE',
        'Ratio',
        'File to answer',
        'gcc and CVODE',
        'Ratio',
      ],
      ...races.map(({ name, size, tol, own, peer }) => [
        name,
        String(size),
        tol.toExponential(0),
        formatSeconds(own.solve),
        `${formatSeconds(peer.solve)} (${peer.variant})`,
        formatRatio(own.solve / peer.solve),
        formatSeconds(own.answer),
        formatSeconds(peer.answer),
        formatRatio(own.answer / peer.answer),
      ]),
    ],
    checks: [
      atMost('auto over CVODE in the median', median(solves(races)), 0.5),
      atMost(
        `The same from ${MANY_SPECIES} variables up`,
        median(solves(races.filter(({ size }) => size >= MANY_SPECIES))),
        0.5,
      ),
      atMost('auto less 0.1 ms over CVODE, at worst', worst, 3),
      atMost('File to answer over gcc and CVODE in the median', median(answers), 1),
      atMost('The same at worst', Math.max(...answers), 1),
    ],
  };
}
