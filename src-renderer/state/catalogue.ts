import { shallowRef, type Ref } from 'vue';
import type { Example } from '../../src-main/runs/types.js';
import type { Study } from '../../src-main/studies/types.js';
import type { Bridge } from '../platform/bridge.js';

export interface CatalogueStore {
  examples: Ref<Example[]>;
  studies: Ref<Study[]>;
}

export function createCatalogue(needs: { bridge: Bridge }): CatalogueStore {
  const { bridge } = needs;

  const examples = shallowRef<Example[]>([]);
  const studies = shallowRef<Study[]>([]);

  void bridge.listExamples().then((reply) => reply.ok && (examples.value = reply.value));
  void bridge.listStudies().then((reply) => reply.ok && (studies.value = reply.value));

  return { examples, studies };
}
