import type { JsonObject } from '#evidence';
import { objectAt, objectsAt } from '../../providers/reply-fields.js';

/** Google writes these 64-bit integers as strings. */
const COUNTS = ['minItems', 'maxItems', 'minLength', 'maxLength', 'minProperties', 'maxProperties'];

/** Google's APIs take every field in snake case too. */
export function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/**
 * Gemini's own schema language as JSON Schema. It follows only the keywords that hold schemas, so a
 * property that is merely named like a keyword stays as it is.
 */
export function toJsonSchema(written: JsonObject): JsonObject {
  const { type, nullable, properties, propertyOrdering, items, anyOf, example, ...rest } = Object.fromEntries(
    Object.entries(written).map(([key, value]) => [camelCase(key), value]),
  );
  const schema: JsonObject = { ...rest };
  if (typeof type === 'string' && type !== 'TYPE_UNSPECIFIED') schema.type = type.toLowerCase();
  for (const keyword of COUNTS)
    if (typeof schema[keyword] === 'string') schema[keyword] = Number(schema[keyword]);
  if (example !== undefined) schema.examples = [example];
  if (items) schema.items = toJsonSchema(objectAt(items));
  if (anyOf) schema.anyOf = objectsAt(anyOf).map(toJsonSchema);
  if (properties) {
    const named = objectAt(properties);
    // Other providers write properties in the order that the schema lists them.
    const first: unknown[] = Array.isArray(propertyOrdering) ? propertyOrdering : [];
    const names = new Set([
      ...first.filter((name) => typeof name === 'string').filter((name) => Object.hasOwn(named, name)),
      ...Object.keys(named),
    ]);
    schema.properties = Object.fromEntries(
      [...names].map((name) => [name, toJsonSchema(objectAt(named[name]))]),
    );
  }
  return nullable === true ? { anyOf: [schema, { type: 'null' }] } : schema;
}
