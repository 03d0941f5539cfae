import { memberOf, type ConstantNode, type Node } from './graph.js';
import type { Value } from './parametric.js';

/** A constant plus multiples of nodes that are neither sums nor multiples. */
export interface LinearForm {
  constant: number;
  terms: Map<Node, number>;
  /** Whether another member of the family may have other numbers. */
  variesByMember: boolean;
}

/** What a stored value stands for, if that is known. */
export type StoredDefinition = (node: Node) => Node | undefined;

/** Sums and products are taken apart only this far, which keeps lowering linear in a model's length. */
export const MAX_PARTS = 64;
/** How many stored values are followed, one through another: enough for a rate, its exponential and its exponent. */
export const MAX_DEFINITIONS = 3;

export function linearForm(
  root: Node,
  member: number,
  definitionOf: StoredDefinition,
  valueOf = (node: ConstantNode): Value => node.value,
): LinearForm {
  const form: LinearForm = { constant: 0, terms: new Map(), variesByMember: false };
  let parts = 0;
  const visit = (node: Node, weight: number, followed: number): void => {
    const [a, b] = node.args;
    const inner = (part: Node, scale: number): void => visit(part, weight * scale, followed);
    const read = (constant: ConstantNode): number => {
      const value = valueOf(constant);
      form.variesByMember ||= typeof value !== 'number';
      return memberOf(value, member);
    };
    if (node.op === 'constant') {
      form.constant += weight * read(node);
      return;
    }
    if (++parts <= MAX_PARTS) {
      if (node.op === 'add' || node.op === 'sub') {
        inner(a, 1);
        return inner(b, node.op === 'add' ? 1 : -1);
      }
      if (node.op === 'neg') return inner(a, -1);
      if (node.op === 'mul' && a.op === 'constant') return inner(b, read(a));
      if (node.op === 'mul' && b.op === 'constant') return inner(a, read(b));
      if (node.op === 'div' && b.op === 'constant') return inner(a, 1 / read(b));
      const definition = followed < MAX_DEFINITIONS && definitionOf(node);
      if (definition) return visit(definition, weight, followed + 1);
    }
    form.terms.set(node, (form.terms.get(node) ?? 0) + weight);
  };
  visit(root, 1, 0);
  return form;
}

/** Equal but for the rounding of decimals, as 0.1·23 and 2.3 are. */
export const agree = (a: number, b: number): boolean => Math.abs(a - b) <= 8 * Number.EPSILON * Math.abs(a);

/** The number r for which p = r·q, or NaN. */
export function ratioOf(p: LinearForm, q: LinearForm): number {
  const [[first, weight] = []] = q.terms;
  if (!first || !weight || p.terms.size !== q.terms.size) return NaN;
  const ratio = (p.terms.get(first) ?? NaN) / weight;
  const isMultiple = [...q.terms].every(([node, own]) => agree(p.terms.get(node) ?? NaN, ratio * own));
  return isMultiple && agree(p.constant, ratio * q.constant) ? ratio : NaN;
}
