// Imports go one way: renderer → main (types only) → engine.
const npmPackages = (...names) => `(^|/)node_modules/(${names.join('|')})/|^(${names.join('|')})(/|$)`;
const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const pureEngine = { path: '^src-worker/', pathNot: '^src-worker/worker\\.ts$' };
const renderer = { path: '^src-renderer/' };
const atRunTime = { dependencyTypesNot: ['type-only', 'type-import'] };
const folders = (root, names) => names.map((name) => `^${root}/(${name})[/.]`);
const ENGINE_LAYERS = folders('src-worker', [
  'base',
  'language',
  'system',
  'import|compile|linalg',
  'solvers',
  'monitors',
  'splits',
  'run',
  'reduce',
  'analysis',
  'figures',
  'export',
  'library',
]);
const SOLVER_LAYERS = folders('src-worker/solvers', [
  'core',
  'full|events|manifold',
  'pilot|series',
  'hmm|mgt',
  'auto',
]);
const inOrder = (name, layers) =>
  layers
    .slice(0, -1)
    .map((layer, index) =>
      rule(
        name,
        'A layer imports only from those before it.',
        { path: layer },
        { path: layers.slice(index + 1) },
      ),
    );
const RENDERER_LAYERS = [
  '^src-renderer/platform/',
  '^src-renderer/(design|state)/',
  '^src-renderer/(?!(platform|design|state|shell)/)[^/]+/',
  '^src-renderer/shell/',
];

export default {
  forbidden: [
    rule(
      'engine-stands-alone',
      'The engine knows nothing of the programs built on it.',
      { path: '^src-worker/' },
      { path: '^src-(main|renderer)/' },
    ),
    rule('engine-without-node', 'Only worker.ts may use Node.', pureEngine, { dependencyTypes: ['core'] }),
    rule('engine-without-hosts', 'The engine has no threads, files, terminal or page.', pureEngine, {
      path: `^src-worker/worker\\.ts$|${npmPackages('piscina', 'proper-lockfile', 'commander', 'cli-progress', 'vue', 'reka-ui', '@codemirror')}`,
    }),
    rule(
      'electron-in-desktop-only',
      'Only src-main/desktop imports Electron.',
      { pathNot: '^src-main/desktop/' },
      { path: npmPackages('electron') },
    ),
    rule(
      'main-without-desktop',
      'What the command line shares must load without Electron.',
      { path: '^src-main/', pathNot: '^src-main/desktop/' },
      { path: '^src-main/desktop/' },
    ),
    rule('main-without-renderer', 'Imports go one way.', { path: '^src-main/' }, { path: '^src-renderer/' }),
    rule('renderer-main-types-only', 'The window reaches the main process by IPC.', renderer, {
      path: '^src-main/',
      pathNot: '^src-main/projects/merge\\.ts$',
      ...atRunTime,
    }),
    rule('renderer-light-engine-only', 'Nothing heavy runs outside the pool.', renderer, {
      path: '^src-worker/',
      pathNot:
        '^src-worker/(base/|language/|system/(parameters|network/)|solvers/(hmm/guide|core/runge-kutta)|reduce/(describe|written/(model-text|blocks|limits-at-zero))|import/(expressions|decode-text)|analysis/|figures/|export/|run/(errors|straddled|version|scheme|settings))|/types\\.ts$',
      ...atRunTime,
    }),
    rule('renderer-without-node', 'The window is sandboxed.', renderer, { dependencyTypes: ['core'] }),
    ...inOrder('engine-layers', ENGINE_LAYERS),
    ...inOrder('solver-layers', SOLVER_LAYERS),
    ...inOrder('renderer-layers', RENDERER_LAYERS),
    rule('no-cycles', 'Types count too.', { path: '^src-' }, { circular: true }),
    rule(
      'resolvable',
      'An import that cannot be followed cannot be checked.',
      {},
      { couldNotResolve: true, path: '^\\.' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default', 'types'] },
  },
};
