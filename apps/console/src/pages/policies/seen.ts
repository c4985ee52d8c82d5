import { FIELDS } from '#policy';
import { useGet } from '../../api/queries.js';
import { useCatalogue, type Named, type Tool } from '../tools/catalogue.js';
import { parametersOf } from '../tools/tool-parameters.js';

type Value = string | number | boolean;

/** With no tool named, the arguments of this many are offered. */
const MOST_TOOLS = 50;

const isValue = (value: unknown): value is Value => ['string', 'number', 'boolean'].includes(typeof value);

function argumentsOf(tools: Tool[]) {
  return tools
    .slice(0, MOST_TOOLS)
    .flatMap(({ definition }) => parametersOf(definition.inputSchema))
    .map((parameter) => ({ ...parameter, field: `arguments.${parameter.path}` }));
}

/**
 * What a form can offer: the fields and values of the project's keys and recent requests.
 *
 * @param named if given, also its MCP servers, their tools and those tools' arguments
 */
export function useSeen(named?: Named) {
  const items = useGet('/v1/policy-fields').data?.items ?? [];
  const { slugs, tools } = useCatalogue(named);
  const chosen = tools.filter((tool) =>
    named?.tools.some((name) => name === tool.name || name === tool.prefixed_name),
  );
  const parameters = argumentsOf(chosen.length > 0 ? chosen : tools);
  const argumentFields = [...new Set(parameters.map(({ field }) => field))];
  const parametersAt = (field: string) => parameters.filter((each) => each.field === field);
  const entriesOf = (field: string) => items.find((each) => each.field === field)?.values ?? [];
  function valuesOf(field: string): Value[] {
    const seen = entriesOf(field).map(({ value }) => value);
    if (slugs.length === 0) return seen;
    if (field === 'attrs.server') return slugs;
    if (field === 'attrs.tool') return [...new Set(tools.map(({ name }) => name))];
    const known =
      field === 'tools'
        ? tools.map(({ prefixed_name }) => prefixed_name)
        : parametersAt(field).flatMap(({ choices }) => choices.filter(isValue));
    return [...new Set([...seen, ...known])];
  }
  const ofTools = slugs.length > 0 ? ['attrs.server', 'attrs.tool', ...argumentFields] : [];
  const ofRequests = items.map(({ field }) => field);
  const isAboutTools = named !== undefined && named.servers.length + named.tools.length > 0;
  return {
    fields: [...new Set([...(isAboutTools ? ofTools : []), ...ofRequests, ...ofTools, ...FIELDS])],
    argumentFields,
    /** Whether a field is an argument that the named tools take only as text. */
    takesText(field: string) {
      const types = parametersAt(field).map((each) => each.types.filter((type) => type !== 'null').join());
      return chosen.length > 0 && types.length > 0 && types.every((type) => type === 'string');
    },
    valuesOf,
    textsOf: (field: string) => valuesOf(field).map(String),
    /** Each key's name, by its id. */
    keys: Object.fromEntries(
      entriesOf('key_id').map(({ value, name }) => [String(value), name ?? String(value)]),
    ),
  };
}

export type Seen = ReturnType<typeof useSeen>;
