// Run by `.ci/run`: the tests compare imports with XPPAUT, and use the examples of Debian's package.
import { existsSync } from 'node:fs';
import { hasCommand, isRoot, run } from '../process.js';

const EXAMPLES = '/usr/share/doc/xppaut/examples/ode';
// Slim images tell dpkg to leave out /usr/share/doc.
const INSTALL = `apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --reinstall --no-install-recommends -o "Dpkg::Options::=--path-include=/usr/share/doc/xppaut/*" xppaut`;

if (!hasCommand('xppaut') || !existsSync(EXAMPLES)) {
  const code = isRoot ? run('sh', ['-c', INSTALL]) : run('sudo', ['-n', 'sh', '-c', INSTALL]);
  if (code !== 0)
    console.error(`xppaut could not be installed. On Debian or Ubuntu, run as root:\n\n  ${INSTALL}`);
  process.exitCode = code;
}
