import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type Configuration } from 'electron-builder';
import { projectRoot } from '../paths.js';
import type { Runtime } from '../runtime/choose.js';
import { configuration } from './configuration.js';

/** Packages the last build for this system, and gives the executable's folder. */
export async function packageApp(
  runtime: Runtime,
  { installers, output }: { installers: boolean; output: string },
): Promise<string> {
  let folder = '';
  const config: Configuration = {
    ...configuration,
    directories: { output },
    electronDist: runtime.folder,
    electronVersion: runtime.version,
    async afterPack({ appOutDir, packager }) {
      folder = appOutDir;
      // A development runtime comes with an app that opens whatever it is told to.
      for (const name of ['app', 'default_app.asar'])
        await rm(join(packager.getResourcesDir(appOutDir), name), { recursive: true, force: true });
    },
  };
  await build({ projectDir: projectRoot, config, dir: !installers, publish: 'never' });
  return folder;
}
