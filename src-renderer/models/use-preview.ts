import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import type { Problem, RunResult } from '../../src-worker/base/types.js';
import { useWorkspace } from '../state/workspace.js';

/** A solve that is older than this gives way to a newer problem, instead of being waited for. */
const PATIENCE_MS = 300;

export interface Preview {
  /** What `result` or `refusal` answers. */
  problem?: Problem;
  result?: RunResult;
  refusal?: string;
}

/** Keeps one solve in flight and sends the latest problem after it, so that a drag is drawn all along. */
export function usePreview(problem: () => Problem | undefined): Readonly<ShallowRef<Preview>> {
  const { bridge } = useWorkspace();
  const preview = shallowRef<Preview>({});
  let sent: Problem | undefined;
  let patience: ReturnType<typeof setTimeout> | undefined;
  let isAlive = true;

  function release(): void {
    clearTimeout(patience);
    patience = undefined;
    void send();
  }

  async function send(): Promise<void> {
    const asked = problem();
    if (!isAlive || !asked || asked === sent || patience) return;
    sent = asked;
    patience = setTimeout(release, PATIENCE_MS);
    const reply = await bridge.previewModel(asked);
    if (sent !== asked) return;
    release();
    preview.value = { problem: asked, ...(reply.ok ? { result: reply.value } : { refusal: reply.message }) };
  }

  watch(problem, send, { immediate: true });
  onScopeDispose(() => (isAlive = false));
  return preview;
}
