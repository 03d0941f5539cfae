/** The strongly connected components of a graph, each after those that it uses (Tarjan 1972). */
export function blocksOf(uses: ReadonlyMap<string, ReadonlySet<string>>): string[][] {
  const blocks: string[][] = [];
  const stack: string[] = [];
  /** The earliest place on the stack that a name reaches. Infinite once its block is done. */
  const reach = new Map<string, number>();
  const visit = (name: string): number => {
    if (reach.has(name)) return reach.get(name) as number;
    const place = stack.push(name) - 1;
    reach.set(name, place);
    const least = Math.min(place, ...[...(uses.get(name) ?? [])].map(visit));
    reach.set(name, least);
    if (least < place) return least;
    const block = new Set(stack.splice(place));
    for (const member of block) reach.set(member, Infinity);
    blocks.push([...uses.keys()].filter((own) => block.has(own)));
    return Infinity;
  };
  for (const name of uses.keys()) visit(name);
  return blocks;
}
