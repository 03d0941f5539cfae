import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { latexText, tableLatex } from '../../src-worker/export/latex.js';
import { comparisonTable } from '../../src-worker/export/tables.js';
import { recordsOf } from '../support/experiments.js';
import { temporaryFolder } from '../support/temporary-folder.js';

test('commands and special characters stay text', () => {
  expect(latexText('\\emph{a_b} 5% & $x^2$\n\n#~<')).toBe(
    String.raw`\textbackslash{}emph\{a\_b\} 5\% \& \$x\textasciicircum{}2\$ \#\textasciitilde{}$<$`,
  );
});

test('schemes, Greek letters and numbers are set as mathematics', () => {
  const columns = ['Scheme', 'ε', 'Δω'].map((title, i) => ({ title, isNumeric: i > 0 }));
  const rows = [
    ['HMM₀¹', '1.4e-5', '23,000'],
    ['HMM₁₂', '< 3e-13', '412 µs'],
  ];
  expect(tableLatex({ columns, rows })).toContain(String.raw`\begin{tabular}{lrr}
  \toprule
  Scheme & $\varepsilon$ & $\Delta$$\omega$ \\
  \midrule
  HMM$_{0}^{1}$ & $1.4\times10^{-5}$ & $23{,}000$ \\
  HMM$_{12}$ & ${'$'}{<}\,3\times10^{-13}$ & 412 $\mu$s \\
  \bottomrule
\end{tabular}`);
});

const sweptTable = (sweeps) =>
  tableLatex(
    comparisonTable(
      recordsOf({
        model:
          "param eps = 0.01, eta = 1, k_on = 1\nx' = -eta*y\neps*y' = k_on*x - y\nx(0) = 1\ny(0) = 1\ntime 0..0.2",
        schemes: [
          ...[20, 30].map((microSteps) => ({ scheme: 'hmm1', settings: { micro: 'euler', microSteps } })),
          { scheme: 'radau' },
        ],
        sweeps,
        samples: 5,
      }),
    ),
  );
const SWEEPS = [
  { name: 'setting.eta', values: '1e-4,1e-5' },
  { name: 'k_on', values: '1..2:9' },
];

test('a table names settings for a reader, and gives a full solver no micro-solves', () => {
  const latex = sweptTable(SWEEPS.slice(0, 1));
  expect(latex).not.toMatch(/microSteps|setting/);
  expect(latex).toContain('(Euler count 20)');
  expect(latex).toMatch(/Radau & -- & \S+ & -- & \S+ \\\\/);
});

describe.runIf(spawnSync('pdflatex', ['--version']).status === 0)('with pdflatex', () => {
  const cwd = temporaryFolder();
  test('tables fit the page of an article', () => {
    const body = [[], [{ name: 'eps', values: '0.02,0.01' }], SWEEPS].map(sweptTable).join('\n\\bigskip\n');
    const preamble = String.raw`\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}`;
    writeFileSync(join(cwd, 'tables.tex'), `${preamble}\n${body}\\end{document}`);
    const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', 'tables.tex'], {
      cwd,
      encoding: 'utf8',
    });
    expect(status, stdout).toBe(0);
    expect(stdout).not.toContain('Overfull');
  });
});
