import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** A shape is read differently in each direction: a field with a default is optional only on the way in. */
type Direction = 'input' | 'output';

const COMPONENTS = '#/components/schemas/';
const LOCAL_REFERENCE = /"#\/\$defs\/([^"]+)"/g;

/** Drops what zod spells out but a reader gains nothing from. */
function tidy({
  zodSchema,
  jsonSchema: schema,
}: {
  zodSchema: z.core.$ZodType;
  jsonSchema: JsonSchema;
}): void {
  // A flag in a query is text only on the wire.
  if (zodSchema instanceof z.ZodCodec && zodSchema.def.out instanceof z.ZodBoolean) schema.type = 'boolean';
  if (schema.format && typeof schema.pattern === 'string' && schema.pattern.length > 80)
    delete schema.pattern;
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  if (JSON.stringify(schema.propertyNames) === '{"type":"string"}') delete schema.propertyNames;
}

const isAnyJson = ({ anyOf = [] }: JsonSchema) =>
  anyOf.map(({ type }) => type).join() === 'string,number,boolean,null,array,object';

/** Each `z.json()` comes out as a nameless recursive union. They all mean "anything", and share one name here. */
function withJsonValue(whole: JsonSchema): JsonSchema {
  const definitions = Object.entries(whole.$defs ?? {});
  const nameless = new Set(
    definitions.filter(([name, shape]) => name.startsWith('_') && isAnyJson(shape)).map(([name]) => name),
  );
  const $defs = {
    ...Object.fromEntries(definitions.filter(([name]) => !nameless.has(name))),
    JsonValue: { description: 'Any JSON value.' },
  };
  return JSON.parse(
    JSON.stringify({ ...whole, $defs }).replace(LOCAL_REFERENCE, (reference, name: string) =>
      nameless.has(name) ? '"#/$defs/JsonValue"' : reference,
    ),
  ) as JsonSchema;
}

function convert(schemas: z.ZodType[], io: Direction) {
  const together = z.object(Object.fromEntries(schemas.entries()));
  const whole = withJsonValue(z.toJSONSchema(together, { io, unrepresentable: 'any', override: tidy }));
  const named = Object.entries(whole.$defs ?? {}).map(
    ([name, { id: _, ...shape }]) => [name, shape] as const,
  );
  return { roots: whole.properties as Record<number, JsonSchema>, named: new Map<string, JsonSchema>(named) };
}

/** The names that mean one shape in a request and another in a reply, be it only through a shape that they hold. */
function ambiguousNames(inputs: Map<string, JsonSchema>, outputs: Map<string, JsonSchema>): Set<string> {
  const ambiguous = new Set<string>();
  for (let before = -1; before < ambiguous.size;) {
    before = ambiguous.size;
    for (const [name, shape] of inputs) {
      if (!outputs.has(name)) continue;
      const text = JSON.stringify(shape);
      const holdsOne = [...text.matchAll(LOCAL_REFERENCE)].some(([, held = '']) => ambiguous.has(held));
      if (holdsOne || text !== JSON.stringify(outputs.get(name))) ambiguous.add(name);
    }
  }
  return ambiguous;
}

/** The JSON Schemas of a whole API. A zod schema with `.meta({ id })` becomes a component of that name. */
export class Schemas {
  readonly components: Record<string, JsonSchema> = {};
  private readonly converted = {
    input: new Map<z.ZodType, JsonSchema>(),
    output: new Map<z.ZodType, JsonSchema>(),
  };

  constructor(all: Record<Direction, z.ZodType[]>) {
    const results = { input: convert(all.input, 'input'), output: convert(all.output, 'output') };
    const ambiguous = ambiguousNames(results.input.named, results.output.named);
    const components: [string, JsonSchema][] = [];
    for (const io of ['input', 'output'] as const) {
      const nameOf = (name: string) => (io === 'input' && ambiguous.has(name) ? `${name}Input` : name);
      const relink = (schema: JsonSchema | undefined) =>
        JSON.parse(
          JSON.stringify(schema).replace(
            LOCAL_REFERENCE,
            (_, name: string) => `"${COMPONENTS}${nameOf(name)}"`,
          ),
        ) as JsonSchema;
      for (const [name, shape] of results[io].named) components.push([nameOf(name), relink(shape)]);
      all[io].forEach((schema, index) => this.converted[io].set(schema, relink(results[io].roots[index])));
    }
    for (const [name, shape] of components.sort(([a], [b]) => (a < b ? -1 : 1)))
      this.components[name] = shape;
  }

  input = (schema: z.ZodType): JsonSchema => this.converted.input.get(schema) ?? {};
  output = (schema: z.ZodType): JsonSchema => this.converted.output.get(schema) ?? {};

  /** The shape itself, where `schema` only refers to it. */
  resolve(schema: JsonSchema): JsonSchema {
    return (schema.$ref && this.components[schema.$ref.slice(COMPONENTS.length)]) || schema;
  }
}
