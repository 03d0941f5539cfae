/** Which definitions use which names. */
export class Users {
  private readonly byName = new Map<string, string[]>();

  add(user: string, used: string): void {
    const users = this.byName.get(used) ?? [];
    this.byName.set(used, users);
    users.push(user);
  }

  /** The given names, and all that use them, directly or through others. */
  reachedFrom(names: Iterable<string>): Set<string> {
    const reached = new Set(names);
    for (const name of reached) for (const user of this.byName.get(name) ?? []) reached.add(user);
    return reached;
  }
}
