/** Text that tends to break a parser, a database, a header or a spreadsheet. */
export const AWKWARD_TEXT = [
  '',
  ' ',
  '\0',
  'a\0b',
  '\ud800',
  'a\udfffb',
  '\ufeff',
  '\u2028',
  '\r\nx-injected: 1',
  '😀'.repeat(200),
  'x'.repeat(5000),
  '__proto__',
  'constructor',
  'toString',
  "'; --",
  '%',
  '%00',
  '\\',
  '|',
  '=1+1',
  '../..',
  '{',
  '*',
  '(a+)+$',
  '-1',
  '1e999',
  'null',
  '9'.repeat(30),
  '0000-00-00',
  '0000-01-01T00:00:00Z',
  '9999-12-31T23:59:59-23:59',
];
const AWKWARD_VALUES = [
  null,
  true,
  0,
  -1,
  1.5,
  2 ** 31,
  2 ** 53 - 1,
  2 ** 53,
  1e308,
  1e-320,
  [],
  [null],
  [[]],
  {},
  { '': '' },
  { '\0': 1 },
  { '\ud800': 1 },
  JSON.parse('{"__proto__":{"a":1}}'),
  { toString: 1 },
  JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`),
  Array(1500).fill('a'),
];

const WORDS = {
  provider: ['openai', 'anthropic', 'google'],
  model: ['gpt-4o-mini', 'openai/gpt-4o-mini', 'claude-haiku-4-5'],
  model_id: ['gpt-4o-mini'],
  operation: ['generate.text'],
  field: ['model', 'subject.id', 'context.note'],
  email: ['someone@example.test'],
  password: ['a password for the fuzz'],
};
const FORMATS = {
  date: ['2026-05-01', '2030-01-01'],
  'date-time': ['2026-05-01T00:00:00Z', '2030-01-01T00:00:00+02:00'],
};

/** Whether a member of this name could make the server call somebody. */
const isAddress = (name) => /ur[li]$/i.test(name);

/**
 * Makes values from the schemas of an OpenAPI document. Every address in them lies under `loopback`.
 *
 * @param known `{ project_id, uuid }`: the project to name, and other ids that exist
 */
export function schemaValues(document, random, loopback, known) {
  const { below, oneIn, pick } = random;
  const resolve = (node) =>
    node.$ref
      ? resolve(
          node.$ref
            .split('/')
            .slice(1)
            .reduce((parent, key) => parent[key], document),
        )
      : node;

  function text(schema, name) {
    if (name === 'project_id') return known.project_id;
    if (schema.format === 'uuid') return pick(known.uuid);
    const words = FORMATS[schema.format] ?? WORDS[name] ?? ['plain', 'word-2', 'x', '1'];
    return pick(words);
  }

  function object({ properties, required = [], additionalProperties, propertyNames }, depth) {
    if (!properties && typeof additionalProperties === 'object' && depth < 6)
      return { [valid(propertyNames ?? { type: 'string' })]: valid(additionalProperties, '', depth + 1) };
    const chosen = Object.entries(properties ?? {}).filter(
      ([name]) => required.includes(name) || (depth < 5 && oneIn(4)),
    );
    return Object.fromEntries(chosen.map(([name, member]) => [name, valid(member, name, depth + 1)]));
  }

  /** A value of the schema's shape. Rules that a schema cannot state may still refuse it. */
  function valid(node, name = '', depth = 0) {
    const schema = resolve(node);
    const choices = schema.oneOf ?? schema.anyOf;
    if (isAddress(name) && schema.type !== 'object') return loopback;
    if (depth > 12) return null;
    if ('const' in schema) return schema.const;
    if (schema.enum ?? schema.examples) return structuredClone(pick(schema.enum ?? schema.examples));
    if (choices) return valid(pick(choices), name, depth + 1);
    if (schema.allOf) return Object.assign({}, ...schema.allOf.map((part) => valid(part, name, depth + 1)));
    const low = Math.max(schema.minimum ?? 1, 1);
    switch (pick([schema.type ?? 'string'].flat())) {
      case 'object':
        return object(schema, depth);
      case 'array':
        return Array.from({ length: (schema.minItems ?? 0) + (depth < 6 ? below(2) : 0) }, () =>
          valid(schema.items ?? {}, name, depth + 1),
        );
      case 'integer':
      case 'number':
        return pick([low, Math.min(low + 99, schema.maximum ?? Infinity), schema.maximum ?? low]);
      case 'boolean':
        return oneIn(2);
      case 'null':
        return null;
      default:
        return text(schema, name);
    }
  }

  const placesIn = (parent) =>
    Object.keys(parent).flatMap((key) => [
      [parent, key],
      ...(typeof parent[key] === 'object' && parent[key] !== null ? placesIn(parent[key]) : []),
    ]);

  /** A copy with one member, at any depth, made awkward. */
  function spoiled(value) {
    const root = { value: structuredClone(value) };
    const [parent, key] = pick(placesIn(root));
    if (isAddress(key)) parent[key] = `${loopback}/${pick(AWKWARD_TEXT)}`;
    else if (typeof parent[key] === 'string' && !oneIn(4)) parent[key] = pick(AWKWARD_TEXT);
    else parent[key] = pick([...AWKWARD_VALUES, ...AWKWARD_TEXT.slice(0, 6)]);
    return root.value;
  }

  return { resolve, valid, spoiled };
}
