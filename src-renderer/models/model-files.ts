import type { ProjectModel } from '../../src-main/projects/types.js';
import { fileName } from '../../src-worker/export/file-name.js';
import { save } from '../export/deliver.js';
import { openModel } from '../project/open.js';
import { studio } from '../shell/bridge.js';
import { notify } from '../shell/notify.js';

export async function openModelFile(): Promise<void> {
  const reply = await studio.openModelFile();
  if (!reply.ok) notify(reply.message, 'danger');
  else if (reply.value) openModel(reply.value);
}

export function saveModelFile({ name, text }: ProjectModel): Promise<void> {
  return save(fileName(name, 'mgt'), () => text);
}
