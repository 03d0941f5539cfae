/** The solvers that users compare us with. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { schemeLook } from '../../src-worker/figures/look.js';
import type { Case } from './cases.js';
import { compiled, peerFile, sessionWith, succeeds } from './programs.js';
import type { Solver } from './solver.js';

/** A conda-forge environment that holds SUNDIALS 7. */
const SUNDIALS = resolve(
  process.env.MGT_SUNDIALS ||
    join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'mgt-hmm-bench/sundials'),
);
export const SUNDIALS_FLAGS = [
  ...['include', 'include/suitesparse'].map((folder) => `-I${join(SUNDIALS, folder)}`),
  `-L${join(SUNDIALS, 'lib')}`,
  `-Wl,-rpath,${join(SUNDIALS, 'lib')}`,
  ...['cvode', 'sunlinsolklu', 'core'].map((part) => `-lsundials_${part}`),
];
const DESOLVE = '/usr/lib/R/site-library/deSolve/libs/deSolve.so';
const PYTHON = '/usr/bin/python3';

const inC =
  (source: string, ...flags: string[]) =>
  (problem: Case) =>
    compiled(source, problem, flags);
const deSolve = (code: string) => ({ '': inC('desolve.c', `-D${code}`, DESOLVE) });
export const gslFlags = (type: string) => [`-DSTEPPER=gsl_odeiv2_step_${type}`, '-lgsl', '-lblas'];
const gsl = (type: string) => ({ '': inC('gsl.c', ...gslFlags(type)) });
const cvode = (solver: string) => inC('cvode.c', `-D${solver}`, ...SUNDIALS_FLAGS);
const scipy =
  (method: string) =>
  ({ model, eps, tEnd }: Case) =>
    sessionWith(PYTHON, [peerFile('solve_ivp.py'), model, String(eps), String(tEnd), method]);

export const missingCompiler = () => (succeeds('cc', '--version') ? undefined : 'apt install gcc');

export function findPeers(): Solver[] {
  const unless = (isFound: boolean, remedy: string) => (isFound ? undefined : remedy);
  const noCompiler = missingCompiler();
  const noDeSolve = noCompiler ?? unless(existsSync(DESOLVE), 'apt install r-cran-desolve');
  const noGsl = noCompiler ?? unless(succeeds('gsl-config', '--version'), 'apt install libgsl-dev');
  const noCvode =
    noCompiler ??
    unless(
      existsSync(join(SUNDIALS, 'include/sunlinsol/sunlinsol_klu.h')),
      `micromamba create -p ${SUNDIALS} -c conda-forge sundials=7`,
    );
  const noScipy = unless(succeeds(PYTHON, '-c', 'import scipy'), 'apt install python3-scipy');
  const peers: Pick<Solver, 'name' | 'missing' | 'variants'>[] = [
    { name: 'RADAU5', missing: noDeSolve, variants: deSolve('RADAU5') },
    { name: 'LSODA', missing: noDeSolve, variants: deSolve('LSODA') },
    {
      name: 'CVODE',
      missing: noCvode,
      variants: { KLU: cvode('KLU'), band: cvode('BAND'), GMRES: cvode('GMRES'), dense: cvode('DENSE') },
    },
    { name: 'bsimp', missing: noGsl, variants: gsl('bsimp') },
    { name: 'rk8pd', missing: noGsl, variants: gsl('rk8pd') },
    {
      name: 'SciPy',
      missing: noScipy,
      variants: { LSODA: scipy('LSODA'), BDF: scipy('BDF'), Radau: scipy('Radau') },
    },
  ];
  // Peers are dashed, in the colours that the orders of HMM have elsewhere.
  return peers.map((peer, i) => ({
    ...peer,
    isPeer: true,
    look: { ...schemeLook(`hmm${i}`), dash: [5, 3] },
  }));
}
