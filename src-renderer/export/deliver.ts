/** Hands an export to the user, and says how that went. */
import type { WindowState } from '../state/workspace.js';

type Content = string | Uint8Array;

export interface Delivery {
  /** `caveat` is asked once the file is saved, for what its reader must know. */
  save(
    suggestedName: string,
    make: () => Content | Promise<Content>,
    caveat?: () => string | undefined,
  ): Promise<void>;
  /** `make` gives the text, and what to tell the user of it. */
  copy(make: () => { text: string; news: string; caveat?: string }): Promise<void>;
}

export function deliveryFor({ bridge, notices: { notify } }: WindowState): Delivery {
  async function reporting(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      notify(`Nothing was exported. ${(error as Error).message}`, 'danger');
    }
  }

  function save(
    suggestedName: string,
    make: () => Content | Promise<Content>,
    caveat?: () => string | undefined,
  ): Promise<void> {
    return reporting(async () => {
      const reply = await bridge.saveFile({ suggestedName, content: await make() });
      if (!reply.ok) throw new Error(reply.message);
      if (!reply.value) return;
      const warning = caveat?.();
      if (warning) notify(`Saved ${reply.value}. ${warning}`, 'warning');
      else notify(`Saved ${reply.value}.`);
    });
  }

  function copy(make: () => { text: string; news: string; caveat?: string }): Promise<void> {
    return reporting(async () => {
      const { text, news, caveat } = make();
      await navigator.clipboard.writeText(text);
      notify(caveat ? `${news} ${caveat}` : news, caveat ? 'warning' : 'good');
    });
  }

  return { save, copy };
}

/** About two frames, after which the page gets to draw. */
const BUSY_MS = 30;

/** Gathers lines as bytes, which may outgrow the longest string, and lets the window draw meanwhile. */
export async function bytesOf(lines: Iterable<string>): Promise<Uint8Array> {
  const parts: Blob[] = [];
  let batch: string[] = [];
  let start = performance.now();
  for (const line of lines) {
    batch.push(line);
    if (performance.now() - start < BUSY_MS) continue;
    parts.push(new Blob([batch.join('')]));
    batch = [];
    await new Promise((resolve) => setTimeout(resolve));
    start = performance.now();
  }
  return new Uint8Array(await new Blob([...parts, batch.join('')]).arrayBuffer());
}
