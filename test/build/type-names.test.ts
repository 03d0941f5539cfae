import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../../build/paths.js';
import { groupBy } from '../../src-worker/base/group-by.js';

const DECLARATION = /^(?:export )?(?:abstract )?(?:interface|type|class|enum) ([A-Z]\w*)/gm;

test('no two types share a name', () => {
  const declared = ['src-worker', 'src-main', 'src-renderer', 'build']
    .flatMap((folder) =>
      readdirSync(join(projectRoot, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.(ts|vue)$/.test(file))
    .flatMap((file) =>
      [...readFileSync(join(projectRoot, file), 'utf8').matchAll(DECLARATION)].map(([, name]) => ({
        name,
        file,
      })),
    );
  expect(declared.map(({ name }) => name)).toContain('RunResult');
  expect(groupBy(declared, ({ name }) => name).filter(({ length }) => length > 1)).toEqual([]);
});
