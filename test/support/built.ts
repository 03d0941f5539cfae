import { join } from 'node:path';
import { outDir } from '../../build/paths.js';

export { cliPath } from '../../build/paths.js';
export const workerPath = join(outDir, 'main', 'worker.js');
