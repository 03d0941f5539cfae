/** The user's work as plain data. Results are held apart from it, by run key. */
import type { Experiment } from '../runs/types.js';

export interface ProjectModel {
  id: string;
  name: string;
  text: string;
}

export interface ProjectExperiment extends Omit<Experiment, 'model'> {
  id: string;
  name: string;
  modelId: string;
  notes: string;
}

export interface Project {
  models: ProjectModel[];
  experiments: ProjectExperiment[];
}
