import type { ProjectModel } from '../../src-main/projects/types.js';
import { fileName } from '../../src-worker/export/safe-text.js';
import { deliveryFor } from '../export/deliver.js';
import type { WindowState } from '../state/workspace.js';

export async function openModelFile({ bridge, notices, open }: WindowState): Promise<void> {
  const reply = await bridge.openModelFile();
  if (!reply.ok) notices.notify(reply.message, 'danger');
  else if (reply.value) open.openModel(reply.value);
}

export function saveModelFile(workspace: WindowState, { name, text }: ProjectModel): Promise<void> {
  return deliveryFor(workspace).save(fileName(name, 'mgt'), () => text);
}
