import { formatDiagnostic } from '../../src-worker/base/format.js';
import type { ReferenceRecord } from '../runs/types.js';

/** What a reader of the errors must know about their reference: that it failed, or doubts its accuracy. */
export function referenceNotes({ result }: ReferenceRecord): string[] {
  if (result.failure) {
    return [`No error was measured, because the reference failed. ${formatDiagnostic(result.failure)}`];
  }
  return result.warnings
    .filter(({ kind }) => kind === 'accuracy')
    .map((warning) => `The reference is in doubt. ${formatDiagnostic(warning)}`);
}
