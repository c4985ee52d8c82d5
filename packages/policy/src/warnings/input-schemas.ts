// What a tool's JSON Schema says of one argument. Whatever is not understood may hold anything, so it raises no warning.
import type { Attributes } from '../facts.js';
import { readPath } from '../fields.js';

/** A server writes its schemas, and they may refer to themselves. */
const MAX_BRANCHES = 64;

const isObject = (value: unknown): value is Attributes =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The plain schemas that one stands for, through its references and unions. `{}` allows anything. */
function branchesOf(schemas: unknown[], root: unknown): Attributes[] {
  const [queue, found] = [[...schemas], [] as Attributes[]];
  for (const schema of queue) {
    if (queue.length > MAX_BRANCHES || !isObject(schema)) return [{}];
    const { $ref, anyOf, oneOf, allOf } = schema;
    const parts = [anyOf, oneOf, allOf].filter(Array.isArray).flat() as unknown[];
    if (typeof $ref === 'string')
      parts.push($ref.startsWith('#') ? readPath(root, $ref.split('/').slice(1)) : undefined);
    queue.push(...parts.slice(0, MAX_BRANCHES));
    if (parts.length === 0 || schema.properties || schema.items) found.push(schema);
  }
  return found;
}

const typesOf = ({ type }: Attributes) => [type ?? []].flat().map(String);

function memberOf(schema: Attributes, name: string): unknown[] {
  const types = typesOf(schema);
  const mayBe = (type: string) => types.length === 0 || types.includes(type);
  if (name === '*' || (/^\d+$/.test(name) && types.includes('array')))
    return mayBe('array') ? [schema.items ?? {}] : [];
  if (!mayBe('object')) return [];
  const { properties, additionalProperties, patternProperties } = schema;
  const named = readPath(properties, [name]);
  if (named !== undefined) return [named];
  return (properties ?? additionalProperties === false) && !additionalProperties && !patternProperties
    ? []
    : [{}];
}

/**
 * The JSON types that the value at a path may have, which are none if it may have any. If the schema has no such path,
 * the part that it lacks and the names that it has there.
 */
export function lookUp(
  root: unknown,
  names: readonly string[],
): { types: string[] } | { lacks: string; has: string[] } {
  let branches = branchesOf([root], root);
  for (const name of names) {
    const members = branches.flatMap((each) => memberOf(each, name));
    if (members.length === 0) {
      const namesIn = (each: Attributes) =>
        typesOf(each).includes('array')
          ? ['*']
          : isObject(each.properties)
            ? Object.keys(each.properties)
            : [];
      return { lacks: name, has: branches.flatMap(namesIn) };
    }
    branches = branchesOf(members, root);
  }
  const types = branches.map(typesOf);
  return {
    types: types.some((each) => each.length === 0) ? [] : types.flat().filter((type) => type !== 'null'),
  };
}
