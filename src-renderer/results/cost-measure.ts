import { shallowRef } from 'vue';
import type { CostMeasure } from '../../src-worker/analysis/cost.js';

/** How every verdict, ratio and chart of the window counts cost. */
export const costMeasure = shallowRef<CostMeasure>('seconds');
