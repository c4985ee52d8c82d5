// Each provider takes its own subset of JSON Schema, and a smaller one where it is to enforce the schema.
import { isJsonObject, type JsonObject } from '#evidence';
import { objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { writeExact } from '../exact-json.js';

const words = (text: string) => new Set(text.split(/\s+/));

const NAMED_SCHEMAS = words('properties patternProperties dependentSchemas $defs definitions');
const SCHEMAS = words('items prefixItems additionalProperties anyOf oneOf allOf not if then else contains');
const COUNTS = words('minItems maxItems minLength maxLength minProperties maxProperties');
const NOT_AT_THE_ROOT = words('anyOf oneOf allOf enum not');
const NEVER_ENFORCED = `not if then else contains minContains maxContains dependentRequired dependentSchemas
  minProperties maxProperties patternProperties propertyNames unevaluatedItems unevaluatedProperties uniqueItems`;
const OPENAI_LACKS = words(`${NEVER_ENFORCED} allOf oneOf`);
const CLAUDE_LACKS = words(`${NEVER_ENFORCED} minimum maximum exclusiveMinimum exclusiveMaximum multipleOf
  minLength maxLength maxItems prefixItems`);
const CLAUDE_FORMATS = words('date-time time date duration email hostname uri ipv4 ipv6 uuid');
/** For all the schemas of one request together. */
const CLAUDE_MOST = { schemas: 20, optionals: 24 };

const hasType = ({ type }: JsonObject, name: string) => [type].flat().includes(name);
const listAt = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function optionalsOf({ properties, required }: JsonObject): string[] {
  const names = new Set(listAt(required));
  return Object.keys(objectAt(properties)).filter((name) => !names.has(name));
}

/** Changes every schema inside one, innermost first. A property that is only named like a keyword stays. */
function mapped(schema: JsonObject, change: (node: JsonObject) => JsonObject): JsonObject {
  const inner = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(inner);
    return isJsonObject(value) ? mapped(value, change) : value;
  };
  const copy = { ...schema };
  for (const [keyword, value] of Object.entries(schema)) {
    if (SCHEMAS.has(keyword)) copy[keyword] = inner(value);
    else if (NAMED_SCHEMAS.has(keyword) && isJsonObject(value))
      copy[keyword] = Object.fromEntries(Object.entries(value).map(([name, each]) => [name, inner(each)]));
  }
  return change(copy);
}

function nodesOf(schema: JsonObject): JsonObject[] {
  const nodes: JsonObject[] = [];
  mapped(schema, (node) => (nodes.push(node), node));
  return nodes;
}

/** Moves keywords into the description, where the model can still read them. */
function described(node: JsonObject, moves: (keyword: string, value: unknown) => boolean): JsonObject {
  const entries = Object.entries(node);
  const moved = entries.filter((entry) => moves(...entry));
  if (moved.length === 0) return node;
  const description = `${textAt(node.description)}\nMust also satisfy: ${writeExact(Object.fromEntries(moved))}`;
  return {
    ...Object.fromEntries(entries.filter((entry) => !moves(...entry))),
    description: description.trim(),
  };
}

/** Corrects what clients write for one provider and the others refuse: Google's capitals, and Codex's `encrypted`. */
export function standardSchema(schema: JsonObject): JsonObject {
  return mapped(schema, ({ ...node }) => {
    if (typeof node.encrypted === 'boolean') delete node.encrypted;
    if (typeof node.type === 'string') node.type = node.type.toLowerCase();
    for (const keyword of COUNTS)
      if (typeof node[keyword] === 'string') node[keyword] = Number(node[keyword]);
    if (hasType(node, 'array')) node.items ??= {};
    return node;
  });
}

/** A function's parameters as one plain object, with the properties of all its alternatives. */
export function objectSchema(schema: JsonObject): JsonObject {
  const parts = [...[schema.anyOf, schema.oneOf, schema.allOf].flatMap(objectsAt), schema];
  const properties = Object.fromEntries(parts.flatMap((part) => Object.entries(objectAt(part.properties))));
  return { ...described(schema, (keyword) => NOT_AT_THE_ROOT.has(keyword)), type: 'object', properties };
}

export const hasOpenObject = (schema: JsonObject) =>
  nodesOf(schema).some((node) => hasType(node, 'object') && node.additionalProperties !== false);

export function openAiEnforces(schema: JsonObject): boolean {
  const isClosed = (node: JsonObject) =>
    node.additionalProperties === false && optionalsOf(node).length === 0;
  const isKnown = (node: JsonObject) => !Object.keys(node).some((keyword) => OPENAI_LACKS.has(keyword));
  return (
    schema.anyOf === undefined &&
    nodesOf(schema).every((node) => isKnown(node) && (!hasType(node, 'object') || isClosed(node)))
  );
}

/** Whether references can be followed for ever, or lead to somewhere that is not a definition. */
function mayRecur({ $defs, definitions, ...root }: JsonObject): boolean {
  const referencesIn = (schema: unknown) =>
    nodesOf(objectAt(schema)).flatMap(({ $ref }) => textAt($ref) || []);
  const open = new Map(
    Object.entries({ $defs, definitions }).flatMap(([group, named]) =>
      Object.entries(objectAt(named)).map(
        ([name, each]) => [`#/${group}/${name}`, referencesIn(each)] as const,
      ),
    ),
  );
  const finite = new Set<string>();
  // A chain of references longer than this is given up on, which bounds the work.
  for (let depth = 0; depth < 32; depth++)
    for (const [name, references] of open) if (references.every((each) => finite.has(each))) finite.add(name);
  return !referencesIn(root).every((each) => finite.has(each));
}

/** Rewrites the schemas of one request for Claude to enforce, for as long as it can take more. */
export class ClaudeSchemas {
  private readonly left = { ...CLAUDE_MOST };

  /** Undefined if Claude cannot enforce it, as for an object whose keys are not listed. */
  enforceable(schema: JsonObject): JsonObject | undefined {
    const objects = nodesOf(schema).filter((node) => hasType(node, 'object'));
    const isMap = ({ properties, additionalProperties: more }: JsonObject) =>
      more === undefined ? Object.keys(objectAt(properties)).length === 0 : more !== false;
    const optionals = objects.flatMap(optionalsOf).length;
    const { left } = this;
    if (left.schemas === 0 || optionals > left.optionals || objects.some(isMap) || mayRecur(schema))
      return undefined;
    left.schemas--;
    left.optionals -= optionals;
    return mapped(schema, ({ oneOf, ...node }) => {
      if (oneOf) node.anyOf ??= oneOf;
      if (hasType(node, 'object')) node.additionalProperties = false;
      return described(
        node,
        (keyword, value) =>
          CLAUDE_LACKS.has(keyword) ||
          (keyword === 'minItems' && value !== 0 && value !== 1) ||
          (keyword === 'format' && !CLAUDE_FORMATS.has(textAt(value))),
      );
    });
  }
}
