import type { Attributes } from '../facts.js';
import { readPath } from '../fields.js';
import { isModelField } from '../kinds.js';
import { ValueSet } from './value-set.js';

/** Where callers put fields of their own. */
const CALLERS_OBJECTS = ['context', 'subject.attributes', 'action.attributes', 'attrs'];
const MAX_DEPTH = 4;
const MAX_FIELDS = 200;
const MAX_PATH_LENGTH = 256;

const isObject = (value: unknown): value is Attributes =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function* pathsIn(value: unknown, path: string, depth = 0): Generator<string> {
  if (!isObject(value)) {
    if (depth > 0 && path.length <= MAX_PATH_LENGTH) yield path;
    return;
  }
  if (depth === MAX_DEPTH || path === 'context._keel') return;
  // A rule cannot name a member that has a dot in its name.
  for (const name of Object.keys(value).filter((each) => each !== '' && !each.includes('.')))
    yield* pathsIn(value[name], `${path}.${name}`, depth + 1);
}

/** What recent requests held, as rules see them. */
export class Traffic {
  private readonly values = new Map<string, ValueSet>();
  private readonly known: readonly Attributes[];
  private fields?: string[];
  private models?: Traffic;

  /** @param expected what requests are sure to hold once they come, such as the context of a key */
  constructor(
    readonly requests: readonly Attributes[],
    private readonly expected: readonly Attributes[] = [],
  ) {
    this.known = [...requests, ...expected];
  }

  expecting(more: readonly Attributes[]): Traffic {
    return new Traffic(this.requests, [...this.expected, ...more]);
  }

  /** The same, less MCP calls. */
  get ofModels(): Traffic {
    return (this.models ??= new Traffic(
      this.requests.filter(({ kind }) => kind !== 'tool'),
      this.expected,
    ));
  }

  /** Each value that a field had, commonest first. */
  valuesOf(field: string): ValueSet {
    let values = this.values.get(field);
    if (values) return values;
    const path = field.split('.');
    const counts = new Map<unknown, number>();
    const ofModels = isModelField(field);
    for (const request of this.known) {
      if (ofModels && request.kind === 'tool') continue;
      const value = readPath(request, path) ?? null;
      if (value !== null) counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    values = new ValueSet([...counts].sort(([, a], [, b]) => b - a).map(([value]) => value));
    this.values.set(field, values);
    return values;
  }

  /** The fields that callers sent of their own accord, up to a limit. */
  callersFields(): string[] {
    if (this.fields) return this.fields;
    const found = new Set<string>();
    for (const root of CALLERS_OBJECTS)
      for (const object of this.valuesOf(root).items)
        for (const path of pathsIn(object, root)) if (found.size < MAX_FIELDS) found.add(path);
    return (this.fields = [...found]);
  }
}
