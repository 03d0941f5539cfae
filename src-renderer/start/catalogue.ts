import { shallowRef } from 'vue';
import type { Example } from '../../src-main/runs/types.js';
import type { Study } from '../../src-main/studies/types.js';
import { studio } from '../shell/bridge.js';

export const examples = shallowRef<Example[]>([]);
export const studies = shallowRef<Study[]>([]);

void studio.listExamples().then((reply) => reply.ok && (examples.value = reply.value));
void studio.listStudies().then((reply) => reply.ok && (studies.value = reply.value));
