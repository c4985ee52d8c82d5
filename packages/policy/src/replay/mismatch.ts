import canonicalize from 'canonicalize';

type Kind = 'DECISION' | 'SNAPSHOT' | 'COUNTER';

/** The evidence does not follow from its rules. */
export class ReplayMismatch extends Error {
  override readonly name = 'ReplayMismatch';
  readonly code: `STRICT_${Kind}_MISMATCH`;

  constructor(kind: Kind, problem: string, cause?: unknown) {
    super(problem, { cause });
    this.code = `STRICT_${kind}_MISMATCH`;
  }

  at(where: string): this {
    this.message = `${where}: ${this.message}`;
    return this;
  }
}

const spelt = (value: unknown) => canonicalize(value ?? null);

/** Throws unless `recorded` has every member of `expected`. An absent member equals null. */
export function expectSame(kind: Kind, recorded: object, expected: object): void {
  for (const [name, value] of Object.entries(expected)) {
    const actual: unknown = Reflect.get(recorded, name);
    if (actual !== value && spelt(actual) !== spelt(value))
      throw new ReplayMismatch(
        kind,
        `${name} is recorded as ${spelt(actual)}, but replay gives ${spelt(value)}`,
      );
  }
}

/** Names where a mismatch is, and makes one of whatever else a malformed file causes. */
export function guarded<Result>(where: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReplayMismatch) throw error.at(where);
    throw new ReplayMismatch('DECISION', 'it is not in a form that can be replayed', error).at(where);
  }
}
