import { basename } from 'node:path';
import type { Example } from './types.js';

// Bundled as text, so that the command and the packaged app need no files beside them.
const texts = import.meta.glob<string>('../../examples/*.mgt', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The bundled models, by name. Each starts with two comments: its title, and its description. */
export const EXAMPLES: Example[] = Object.entries(texts).map(([path, model]) => {
  const [title, description] = model.split('\n', 2).map((line) => line.replace(/^#/, '').trim());
  return { name: basename(path, '.mgt'), title, description, model };
});
