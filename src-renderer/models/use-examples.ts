import { shallowRef, type ShallowRef } from 'vue';
import type { Example } from '../../src-main/runs/types.js';
import { studio } from '../shell/bridge.js';

export function useExamples(onLoaded: (examples: Example[]) => void): Readonly<ShallowRef<Example[]>> {
  const examples = shallowRef<Example[]>([]);
  void studio.listExamples().then((reply) => {
    if (reply.ok) examples.value = reply.value;
    onLoaded(examples.value);
  });
  return examples;
}
