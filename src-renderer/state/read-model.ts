import { ModelError } from '../../src-worker/language/model-error.js';
import { parseModel } from '../../src-worker/language/model.js';
import type { Model, SourcePlace } from '../../src-worker/language/syntax.js';
import { evaluateParameters, evaluateTimeSpan } from '../../src-worker/system/parameters.js';

/** What is said about a place in the text. */
export interface Remark {
  severity: 'error' | 'warning';
  reason: string;
  at: SourcePlace;
}

export interface ModelReading {
  /** Absent when the text has a mistake, which is then the only remark. */
  model?: Model;
  remarks: Remark[];
}

export function readModel(text: string): ModelReading {
  try {
    const model = parseModel(text);
    evaluateTimeSpan(model, evaluateParameters(model));
    return { model, remarks: model.warnings.map((at) => ({ severity: 'warning', reason: at.reason, at })) };
  } catch (error) {
    if (error instanceof ModelError)
      return { remarks: [{ severity: 'error', reason: error.reason, at: error }] };
    throw error;
  }
}

/** Mistakes such as a subscript out of range show only on compiling, and come back as a `ModelError`'s message. */
export function remarkIn(refusal: string): Remark | undefined {
  const [, line, column, reason, marks] = /^Line (\d+), column (\d+): (.*)\n.*\n *(\^+)/.exec(refusal) ?? [];
  if (!reason) return undefined;
  return {
    severity: 'error',
    reason,
    at: { line: Number(line), column: Number(column), length: marks.length },
  };
}
