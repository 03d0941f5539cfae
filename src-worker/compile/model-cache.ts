/** A thread's compiled models. One text may have several variants, since its guards hold only for some values. */
import type { Problem } from '../base/types.js';
import { lowerForReuse, type Form, type LoweredProblem } from '../system/lower.js';
import { Kernels } from './kernels.js';
import { Workspace } from './workspace.js';

/** Room for a dozen schemes and a reference, each with a usual and a special value. */
const MAX_VARIANTS = 32;
/** Each is tried in turn, so a parameter that shapes the model must not pile them up. */
const MAX_VARIANTS_OF_ONE = 8;
/** Small beside the 2 GiB that one model may need. The model used last is kept whatever its size. */
const MAX_BYTES = 64 * 2 ** 20;
/** A rough size of a node or a step of the tape on V8's heap. */
const BYTES_PER_NODE = 250;
/** Some settings are compiled in, so a variant grows as they change. These are several times what a scheme needs. */
const [MAX_KERNELS, MAX_ADDED_NODES] = [400, 50_000];

interface Variant {
  model: string;
  purpose: string;
  lowered: LoweredProblem;
  workspace: Workspace;
  kernels: Kernels;
  /** Its nodes after its first use. */
  firstNodes?: number;
}

/** The most recent first. A variant in use is not among them, so a hook may start another solve. */
let idle: Variant[] = [];

const nodesOf = ({ lowered }: Variant): number => lowered.system.graph.size + lowered.tape.length;

/**
 * Lends a problem's kernels, in the state in which compiling would leave them. Each scheme has its own, so that what
 * one adds to the graph never brings another to the limit on operations.
 */
export function withKernels<T>(
  problem: Problem,
  scheme: string,
  use: (kernels: Kernels) => T,
  form?: Form,
): T {
  const purpose = JSON.stringify([
    scheme,
    problem.fast,
    problem.measures,
    form?.withoutPools ?? false,
    form?.found,
  ]);
  const variant = reuse(problem, purpose) ?? build(problem, purpose, form);
  let isSound = false;
  try {
    const result = use(variant.kernels);
    isSound = true;
    return result;
  } finally {
    // An exception may have left something half built.
    if (isSound && !isOvergrown(variant)) keep(variant);
    else variant.workspace.release();
  }
}

export function forgetCompiledModels(): void {
  evict(() => true);
}

function reuse(problem: Problem, purpose: string): Variant | undefined {
  const position = idle.findIndex(
    (variant) =>
      variant.purpose === purpose && variant.model === problem.model && variant.lowered.bind(problem),
  );
  if (position < 0) return undefined;
  const [variant] = idle.splice(position, 1);
  variant.kernels.reset();
  return variant;
}

function build(problem: Problem, purpose: string, form?: Form): Variant {
  const lowered = lowerForReuse(problem, form);
  trim(0);
  const workspace = new Workspace();
  try {
    return {
      model: problem.model,
      purpose,
      lowered,
      workspace,
      kernels: new Kernels(lowered.system, workspace),
    };
  } catch (error) {
    workspace.release();
    throw error;
  }
}

function isOvergrown(variant: Variant): boolean {
  variant.firstNodes ??= nodesOf(variant);
  return (
    variant.workspace.kernelCount > MAX_KERNELS || nodesOf(variant) > variant.firstNodes + MAX_ADDED_NODES
  );
}

function keep(variant: Variant): void {
  idle.unshift(variant);
  let alike = 0;
  evict(
    ({ model, purpose }) =>
      purpose === variant.purpose && model === variant.model && ++alike > MAX_VARIANTS_OF_ONE,
  );
  trim(1);
}

function trim(spared: number): void {
  let bytes = 0;
  evict((variant, position) => {
    bytes += variant.workspace.bytes + BYTES_PER_NODE * nodesOf(variant);
    return position >= spared && (position >= MAX_VARIANTS || bytes > MAX_BYTES);
  });
}

function evict(isUnwanted: (variant: Variant, position: number) => boolean): void {
  idle = idle.filter((variant, position) => {
    if (!isUnwanted(variant, position)) return true;
    variant.workspace.release();
    return false;
  });
}
