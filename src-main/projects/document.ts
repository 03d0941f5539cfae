/** The project's models and experiments as the text of project.json. */
import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { InputError } from '../../src-worker/base/input-error.js';
import { decodeText } from '../../src-worker/import/decode-text.js';
import { FORMAT_VERSION } from './format.js';
import { projectExperimentSchema, projectModelSchema, shardSchema } from './schema.js';
import type { Project, ShardMark } from './types.js';

export interface ParsedDocument {
  project: Project;
  shard?: ShardMark;
  notices: string[];
}

const outline = z.object({
  shard: shardSchema.optional().catch(undefined),
  models: z.array(z.unknown()),
  experiments: z.array(z.unknown()),
});

export function documentText({ models, experiments }: Project, shard?: ShardMark): string {
  return `${JSON.stringify({ format: FORMAT_VERSION, shard, models, experiments }, null, 2)}\n`;
}

/** The first thing that is wrong, on one line. */
export function describeDamage(error: Error): string {
  const { path = [], message } = error instanceof z.ZodError ? error.issues[0] : { message: error.message };
  return [...path, message].join(': ').replace(/\s+/g, ' ').replace(/\.$/, '');
}

/** A model or an experiment that cannot be read is left out, with a notice. Throws if nothing can be read. */
export function parseDocument(bytes: Uint8Array): ParsedDocument {
  const document: unknown = JSON.parse(decodeText(Buffer.from(bytes)));
  const { format } = z.object({ format: z.int().positive() }).parse(document);
  if (format > FORMAT_VERSION) {
    throw new InputError(
      `It has project format ${format}, and this version of MGT-HMM Studio reads formats up to ${FORMAT_VERSION}. Update the app; the file is unchanged.`,
    );
  }
  const notices: string[] = [];
  // UTF-16 has zeros. Any other encoding is a guess.
  if (!isUtf8(bytes) && !bytes.includes(0))
    notices.push(
      'The text of the project is not UTF-8. It was read as Western European, so check its names.',
    );
  const readable = <Item>(kind: string, items: unknown[], schema: z.ZodType<Item>): Item[] =>
    items.flatMap((item, index) => {
      const { data, error } = schema.safeParse(item);
      if (data) return [data];
      const name = z.object({ name: z.string() }).safeParse(item).data?.name;
      notices.push(
        `The ${kind} ${name ? `"${name}"` : index + 1} is damaged and was left out (${describeDamage(error as Error)}).`,
      );
      return [];
    });
  const listed = outline.parse(document);
  const models = readable('model', listed.models, projectModelSchema);
  return {
    project: { models, experiments: readable('experiment', listed.experiments, projectExperimentSchema) },
    shard: listed.shard,
    notices,
  };
}
