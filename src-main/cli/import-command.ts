import type { Command } from 'commander';
import { loadModel } from './model-source.js';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('print an XPPAUT, SBML or COMBINE file as .mgt text')
    .argument('<file>', 'an .ode, SBML, SED-ML or .omex file')
    .addHelpText('after', '\nExample:\n  mgt-hmm import neuron.ode > neuron.mgt')
    .action(async (file: string) => {
      console.log((await loadModel(file)).text.trimEnd());
    });
}
