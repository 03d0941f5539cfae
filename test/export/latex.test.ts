import { expect, test } from 'vitest';
import { latexText, tableLatex } from '../../src-worker/export/latex.js';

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
  expect(tableLatex({ columns, rows })).toBe(String.raw`% Needs \usepackage{booktabs}
\begin{tabular}{lrr}
  \toprule
  Scheme & $\varepsilon$ & $\Delta$$\omega$ \\
  \midrule
  HMM$_{0}^{1}$ & $1.4\times10^{-5}$ & $23{,}000$ \\
  HMM$_{12}$ & ${'$'}{<}\,3\times10^{-13}$ & 412 $\mu$s \\
  \bottomrule
\end{tabular}
`);
});
