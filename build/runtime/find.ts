import { chooseRuntime, type Runtime } from './choose.js';
import { downloadOfficial, installedOfficial } from './official.js';
import { cachedCopy, fetchCopy } from './registry-copy.js';

export function findRuntime({ allowCopy }: { allowCopy: boolean }): Promise<Runtime> {
  return chooseRuntime({ installedOfficial, downloadOfficial, cachedCopy, fetchCopy }, allowCopy);
}
