/** Stands for a number that is new in each request, so that names do not collide. */
export const SERIAL = '§';

const WORDS = {
  provider: 'openai',
  model: 'gpt-4o-mini',
  model_id: 'gpt-4o-mini',
  allowed: 'gpt-4o-mini',
  allowed_models: 'gpt-4o-mini',
  field: 'model',
  value: 'gpt-4o-mini',
  per: 'subject',
  time_zone: 'Europe/Paris',
  detectors: 'ssn_like',
  email: `user-${SERIAL}@example.test`,
  password: 'a password for the fuzz',
  'X-Keel-Subject': 'user:42',
};
/** The first of these that fits a pattern is used. */
const PATTERNED = [
  `word-${SERIAL}`,
  '09:00',
  '1.5',
  'openai/gpt-4o',
  '2024-10-21',
  'us-east-1',
  'a'.repeat(64),
];
const FORMATS = { date: '2026-05-01', 'date-time': '2030-01-01T00:00:00+02:00' };

/** Whether a member of this name could make the server call somebody. */
export const isAddress = (name) => /ur[li]$/i.test(name);

/**
 * Makes values from the schemas of an OpenAPI document. Every address in them is `standIn`.
 *
 * @param uuidFor gives an id that exists, from the name of the member that needs one
 */
export function schemaValues(document, standIn, uuidFor) {
  const resolve = (node) =>
    node.$ref
      ? resolve(
          node.$ref
            .split('/')
            .slice(1)
            .reduce((parent, key) => parent[key], document),
        )
      : node;
  const choicesOf = (schema) =>
    (
      schema.oneOf ??
      schema.anyOf ??
      (Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : undefined)
    )?.filter(({ type }) => type !== 'null');

  function text({ format, pattern = '' }, name) {
    if (isAddress(name)) return standIn;
    if (format === 'uuid' || /^(project_id|cursor)$/.test(name)) return uuidFor(name);
    const fits = (word) => new RegExp(pattern).test(word.replace(SERIAL, '1'));
    return FORMATS[format] ?? WORDS[name] ?? PATTERNED.find(fits) ?? 'word';
  }

  /** The smallest value of a schema's shape. Rules that a schema cannot state may still refuse it. */
  function least(node, name = '') {
    const schema = resolve(node);
    if ('const' in schema) return schema.const;
    if (schema.enum) return schema.enum[0];
    if (choicesOf(schema)) return least(choicesOf(schema)[0], name);
    const { type, required = [], properties, items = {}, minItems = 0, minimum = 1, maximum = 100 } = schema;
    // A comparison needs its `value` for nearly every operator.
    const needed = properties?.op && properties.value ? [...required, 'value'] : required;
    if (type === 'object') return Object.fromEntries(needed.map((key) => [key, least(properties[key], key)]));
    if (type === 'array') return Array.from({ length: minItems }, () => least(items, name));
    if (type === 'integer' || type === 'number') return Math.max(minimum, Math.min(maximum, 50));
    if (type === 'boolean') return true;
    return type === 'null' ? null : text(schema, name);
  }

  /**
   * Values like `base` that between them have every member and take every branch of a schema.
   *
   * @param entered schemas that need no more than one value
   */
  function* variants(node, base = undefined, name = '', entered = new Set()) {
    const schema = resolve(node);
    const choices = choicesOf(schema);
    base ??= least(schema, name);
    if (entered.has(schema)) return yield base;
    entered.add(schema);
    const within = (inner, value, key, wrap) => Array.from(variants(inner, value, key, entered), wrap);

    if (choices) {
      for (const choice of choices) yield* variants(choice, choices[1] ? undefined : base, name, entered);
    } else if (schema.enum) {
      yield* schema.enum;
    } else if (schema.type === 'array') {
      yield* within(schema.items ?? {}, base[0], name, (item) => [item]);
    } else if (schema.type === 'object') {
      const { properties = { [Object.keys(base)[0] ?? 'word']: schema.additionalProperties ?? {} } } = schema;
      yield base;
      for (const [key, member] of Object.entries(properties))
        yield* within(member, base[key], key, (value) => ({ ...base, [key]: value }));
    } else {
      yield base;
    }
  }

  return { resolve, least, variants };
}
