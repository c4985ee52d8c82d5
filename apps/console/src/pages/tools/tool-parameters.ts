type Schema = Record<string, unknown>;

interface ToolParameter {
  /** As a rule names it, after `arguments.` */
  path: string;
  types: string[];
  required: boolean;
  description?: string;
  choices: unknown[];
}

/** A server writes its schemas, and they may refer to themselves. */
const MOST_PARAMETERS = 200;
const MOST_LEVELS = 4;
const MOST_BRANCHES = 16;

const isSchema = (value: unknown): value is Schema =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const listed = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());

function referredTo(reference: unknown, root: unknown): unknown {
  if (typeof reference !== 'string' || !reference.startsWith('#')) return undefined;
  return reference
    .split('/')
    .slice(1)
    .reduce((within, name) => (isSchema(within) ? within[name] : undefined), root);
}

/** A schema, and those that it stands for through references and unions. */
function branchesOf(schema: unknown, root: unknown): Schema[] {
  const branches = listed(schema).filter(isSchema);
  for (const { $ref, anyOf, oneOf, allOf } of branches) {
    const parts = [referredTo($ref, root), anyOf, oneOf, allOf].flat().filter(isSchema);
    branches.push(...parts.slice(0, Math.max(0, MOST_BRANCHES - branches.length)));
  }
  return branches;
}

function membersOf({ properties, required, items }: Schema) {
  const needed = new Set(listed(required));
  const named = Object.entries(isSchema(properties) ? properties : {});
  return [
    ...named.map(([name, schema]) => ({ name, schema, required: needed.has(name) })),
    ...(isSchema(items) ? [{ name: '*', schema: items, required: false }] : []),
  ];
}

/** The arguments that a tool's input schema describes, each followed by its parts. */
export function parametersOf(root: unknown): ToolParameter[] {
  const found = new Map<string, ToolParameter>();
  function visit(branches: Schema[], above: string[]): void {
    for (const { name, schema, required } of branches.flatMap(membersOf)) {
      const names = [...above, name];
      const path = names.join('.');
      if (found.size >= MOST_PARAMETERS || found.has(path)) continue;
      const own = branchesOf(schema, root);
      found.set(path, {
        path,
        types: [
          ...new Set(own.flatMap(({ type }) => listed(type)).filter((type) => typeof type === 'string')),
        ],
        required,
        description: own.map(({ description }) => description).find((text) => typeof text === 'string'),
        choices: own.flatMap((each) => listed(each.enum)),
      });
      if (names.length < MOST_LEVELS) visit(own, names);
    }
  }
  visit(branchesOf(root, root), []);
  return [...found.values()];
}
