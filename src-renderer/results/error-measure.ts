import { computed } from 'vue';
import { rankingOf, type ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import { project } from '../project/document.js';
import { editExperiment } from '../project/edits.js';
import { shownId } from '../shell/navigation.js';

/** The error that the verdict, ratios and charts of the experiment on show use. It is saved with the experiment. */
export const errorMeasure = computed<ErrorMeasure>({
  get: () => rankingOf(project.value.experiments.find(({ id }) => id === shownId.value) ?? {}),
  set: (rankBy) => shownId.value && editExperiment(shownId.value, { rankBy }),
});
