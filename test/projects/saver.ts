// A process that saves a project again and again, adding a line to its notes each time, and reports each save.
import { writeSync } from 'node:fs';
import { readProject } from '../../src-main/projects/read-project.js';
import { addToProject } from '../../src-main/projects/update-project.js';

const [path, name, saves] = process.argv.slice(2);
let opened = await readProject(path);
for (let save = 1; save <= Number(saves); save++) {
  const line = `${name}.${save}`;
  const withLine = ({ models, experiments: [first] }) => ({
    models,
    experiments: [{ ...first, notes: `${first.notes}${line}\n` }],
  });
  const start = performance.now();
  opened = await addToProject(path, opened, withLine, new Map());
  writeSync(1, `${line} ${performance.now() - start}\n`);
}
