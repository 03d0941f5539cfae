import { computed, shallowRef, type Ref } from 'vue';
import type { CostMeasure } from '../../src-worker/analysis/cost.js';
import { rankingOf, type ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import type { DocumentStore } from './document.js';
import type { EditsStore } from './edits.js';
import type { NavigationStore } from './navigation.js';

export interface MeasuresStore {
  /** The error that the verdict, ratios and charts of the experiment on show use. It is saved with the experiment. */
  errorMeasure: Ref<ErrorMeasure>;
  /** How every verdict, ratio and chart of the window counts cost. */
  costMeasure: Ref<CostMeasure>;
}

export function createMeasures(needs: {
  document: DocumentStore;
  edits: EditsStore;
  navigation: NavigationStore;
}): MeasuresStore {
  const { project } = needs.document;
  const { editExperiment } = needs.edits;
  const { shownId } = needs.navigation;

  const errorMeasure = computed<ErrorMeasure>({
    get: () => rankingOf(project.value.experiments.find(({ id }) => id === shownId.value) ?? {}),
    set: (rankBy) => shownId.value && editExperiment(shownId.value, { rankBy }),
  });

  const costMeasure = shallowRef<CostMeasure>('seconds');

  return { errorMeasure, costMeasure };
}
