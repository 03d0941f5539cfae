import { InputError } from '../../src-worker/base/input-error.js';
import type { ProjectCalls } from './contract.js';
import type { ProjectWorkspace } from './workspace.js';

export function projectCalls(workspace: ProjectWorkspace): ProjectCalls {
  return {
    pageReady: () => workspace.greetPage(),
    actOnProject: (action) => workspace.act(action),
    openDropped: (path) => workspace.open(path),
    openRecent(path) {
      if (workspace.recent.some((recent) => recent.path === path)) return workspace.open(path);
      throw new InputError('That project is no longer among the recent ones. Use Open.');
    },
    updateProject(id, project) {
      if (id !== workspace.current.id) return;
      workspace.current.update(project);
      workspace.changed();
    },
    storedResults: (wanted, inOutline) => workspace.current.stored(wanted, inOutline),
    forgetResults: (keys) => workspace.current.forget(keys),
  };
}
