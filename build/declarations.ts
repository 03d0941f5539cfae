// `npm run build:types`: the library's types as one file, which holds nothing that the library does not reach.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { outDir, projectRoot } from './paths.js';

const [declarations] = generateDtsBundle(
  [
    {
      filePath: join(projectRoot, 'src-worker/index.ts'),
      output: { noBanner: true, exportReferencedTypes: false },
    },
  ],
  { preferredConfigPath: join(projectRoot, 'build/tsconfig.declarations.json') },
);
writeFileSync(join(outDir, 'main', 'index.d.ts'), declarations);
