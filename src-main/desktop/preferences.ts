/** What the app remembers between launches. Losing it is harmless, so a bad file counts as none. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { z } from 'zod';

const pixels = z.int32();
const schema = z.object({
  recent: z.array(z.string()).catch([]),
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  bounds: z.object({ x: pixels, y: pixels, width: pixels, height: pixels }).optional().catch(undefined),
  maximized: z.boolean().catch(false),
});

export type Preferences = z.infer<typeof schema>;

const file = (): string => join(app.getPath('userData'), 'studio.json');

/** Read afresh each time, since another instance may have changed them. */
export function readPreferences(): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(file(), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

export function changePreferences(change: Partial<Preferences>): void {
  try {
    writeFileSync(file(), JSON.stringify({ ...readPreferences(), ...change }));
  } catch (error) {
    console.error('The preferences could not be stored.', error);
  }
}
