import { expect, test } from 'vitest';
import { createMemoryStore } from '../../src-main/runs/result-store.js';

test('a full store forgets the result that was used longest ago', () => {
  const result = { series: { times: new Float64Array(5000), columns: [] } };
  const store = createMemoryStore(100_000);
  store.set('a', result);
  store.set('b', result);
  store.get('a');
  store.set('c', result);
  expect(['a', 'b', 'c'].filter((key) => store.get(key))).toEqual(['a', 'c']);
});
