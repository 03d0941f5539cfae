import { describe, expect, test } from 'vitest';
import { planExperiment } from '../../src-main/runs/plan.js';
import { STUDIES } from '../../src-main/studies/studies.js';
import { judgeClaims } from '../../src-worker/analysis/claims.js';
import { recordsOf } from '../support/experiments.js';
import { paperCase } from '../support/runs.js';

const studyOf = (name) => STUDIES.find((study) => study.name === name);
const verdicts = (study, records) => judgeClaims(study, records).map(({ verdict }) => verdict);

test.each(STUDIES)('$name plans the runs whose errors are known', ({ name, experiment }) => {
  for (const { spec, point } of planExperiment(experiment)) {
    const known = paperCase(name, point.eps ?? { drift: 0.05, chua: 0.02 }[name]);
    expect(known.schemeErrors).toHaveProperty([spec.scheme]);
  }
});

test.each(['drift', 'chua', 'enzyme'])('%s has the known errors, and its claims hold', (name) => {
  const study = studyOf(name);
  const records = recordsOf(study.experiment);
  for (const { result, error } of records) {
    const known = paperCase(name, result.parameters.eps).schemeErrors[result.scheme];
    expect(Math.abs(Math.log2(error.final / known))).toBeLessThan(1);
  }
  expect(judgeClaims(study, records).filter(({ verdict }) => verdict !== 'holds')).toEqual([]);
});

describe('an edited study', () => {
  const study = studyOf('drift');
  const { experiment } = study;
  const after = (change) => verdicts(study, recordsOf({ ...experiment, ...change }));

  test.each([
    { tEnd: 5 },
    { parameters: { eps: 0.01 } },
    { model: experiment.model.replace('x1(0) = 1', 'x1(0) = 2') },
    { sweeps: [{ name: 'dt', values: '0.1,0.2' }] },
  ])('is not judged by runs of something else (%#)', (change) => {
    expect(new Set(after(change))).toEqual(new Set(['not measured']));
  });

  test('keeps the verdicts that its runs still bear on', () => {
    const change = { model: `# A note\n\n${experiment.model}`, schemes: experiment.schemes.slice(2) };
    expect(after(change)).toEqual(['not measured', 'not measured', 'holds', 'not measured', 'holds']);
  });

  test('a wrong claim fails', () => {
    const claims = [{ ...study.claims[2], of: experiment.schemes[0] }];
    expect(verdicts({ experiment, claims }, recordsOf(experiment))).toEqual(['fails']);
  });
});
