// Stands in for Electron's default app, which the registry copy lacks: `electron [-r FILE] APP`.
// Electron loads it as it is, hence JavaScript.
import { error } from 'node:console';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { app } from 'electron';

function adopt(target) {
  if (!statSync(target).isDirectory()) {
    app.setAppPath(dirname(target));
    return target;
  }
  const manifest = JSON.parse(readFileSync(join(target, 'package.json'), 'utf8'));
  app.setName(manifest.productName ?? manifest.name);
  app.setVersion(manifest.version);
  app.setAppPath(target);
  return join(target, manifest.main);
}

try {
  const args = process.argv.slice(1);
  const preloads = args.filter((_, i) => args[i - 1] === '-r');
  const target = args.find((arg, i) => !arg.startsWith('-') && args[i - 1] !== '-r');
  if (!target) throw new Error('Usage: electron [-r FILE] APP');
  process.defaultApp = true;
  preloads.forEach((file) => createRequire(import.meta.url)(resolve(file)));
  // Awaited at the top level, so that the app's own start-up code runs before `ready`.
  await import(pathToFileURL(adopt(resolve(target))).href);
} catch (cause) {
  error(cause);
  app.exit(1);
}
