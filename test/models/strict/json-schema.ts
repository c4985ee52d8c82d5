import { firstOf, words } from './rule.js';

const MAPS = words('properties patternProperties dependentSchemas $defs definitions');
const LISTS = words('items prefixItems additionalProperties anyOf oneOf allOf not if then else contains');
const TYPES = words('object array string number integer boolean null');

const isObject = (value) => typeof value === 'object' && value !== null;

/** A schema and every schema inside it. */
export function nodesOf(schema) {
  if (!isObject(schema)) return [];
  const inner = [
    ...MAPS.flatMap((keyword) => Object.values(schema[keyword] ?? {})),
    ...LISTS.flatMap((keyword) => schema[keyword] ?? []),
  ];
  return [schema, ...inner.flatMap(nodesOf)];
}

export const hasType = (node, type) => [node.type].flat().includes(type);

export const optionalIn = (node) =>
  Object.keys(node.properties ?? {}).filter((key) => !node.required?.includes(key));

/** The first reason that `check` gives for any part of any of the schemas. */
export const anywhere = (schemas, check) => firstOf(schemas.flatMap(nodesOf), check);

export function invalidNode(node) {
  const type = [node.type ?? []].flat().find((name) => !TYPES.includes(name));
  if (type !== undefined) return `'${type}' is not a type of JSON Schema.`;
  const count = Object.keys(node).find(
    (key) => /^(min|max)(Items|Length)$/.test(key) && !Number.isInteger(node[key]),
  );
  return count && `${count} must be a whole number.`;
}

export const openObject = (node) =>
  hasType(node, 'object') &&
  node.additionalProperties !== false &&
  'Every object needs additionalProperties: false.';

export const usesAny = (keywords) => (node) => {
  const keyword = words(keywords).find((name) => node[name] !== undefined);
  return keyword && `The keyword ${keyword} is not allowed here.`;
};

export const notAnObject = (schema) => schema.type !== 'object' && "The schema's type must be 'object'.";

export function isRecursive(root, node = root, path = []) {
  const { $defs, definitions, ...used } = node;
  return nodesOf(used).some(({ $ref }) => {
    if (typeof $ref !== 'string') return false;
    const target = $ref
      .split('/')
      .slice(1)
      .reduce((inside, key) => inside?.[key], root);
    return path.includes($ref) || (isObject(target) && isRecursive(root, target, [...path, $ref]));
  });
}
