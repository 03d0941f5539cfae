import type { ProjectModel } from '../../src-main/projects/types.js';
import { fileName } from '../../src-worker/export/file-name.js';
import { save } from '../export/deliver.js';
import { project } from '../project/document.js';
import { addModel } from '../project/edits.js';
import { studio } from '../shell/bridge.js';
import { show } from '../shell/navigation.js';
import { notify } from '../shell/notify.js';

/** Adds the model to the project, unless it is there already. */
export function showModel(name: string, text: string): void {
  show((project.value.models.find((model) => model.text === text) ?? addModel(name, text)).id);
}

export async function openModelFile(): Promise<void> {
  const reply = await studio.openModelFile();
  if (!reply.ok) notify(reply.message, 'danger');
  else if (reply.value) showModel(reply.value.name, reply.value.text);
}

export function saveModelFile({ name, text }: ProjectModel): Promise<void> {
  return save(fileName(name, 'mgt'), () => text);
}
