// Which calls a condition can pick out, judged only by their kind and by the names of a server and a tool.
import { compileJoints } from '../applicability.js';
import { compileCondition, type Condition, type Leaf } from '../conditions.js';
import type { Attributes } from '../facts.js';
import { mainName } from '../fields.js';
import { MCP_OPERATIONS, fieldsOf, prefixed, readsArguments, readsModel } from '../kinds.js';
import type { KnownTool, Surroundings } from './surroundings.js';
import { MCP_NAME_PROBLEMS } from './tool-names.js';
import { serversInReach, unlistedServers } from './unlisted-servers.js';

const MCP_FIELDS = [...MCP_NAME_PROBLEMS.keys()];
const NAMING_FIELDS = ['kind', 'tools', 'action.name', 'attrs.operation', ...MCP_FIELDS];
const ASSUME_NOTHING = { unjudged: false };

/** A caller who asks for a permit may use one of these names for an attribute of its own. */
export const isMcpField = (field: string, { project }: Surroundings) =>
  MCP_FIELDS.includes(mainName(field)) && !project?.traffic.ofModels.valuesOf(mainName(field)).types.length;

const readsOnly = (leaf: Leaf, fits: (field: string) => boolean) =>
  fieldsOf(leaf).length > 0 && fieldsOf(leaf).map(mainName).every(fits);

const namesMcpOperation = (leaf: Leaf) =>
  'field' in leaf &&
  ['action.name', 'attrs.operation'].includes(mainName(leaf.field)) &&
  [leaf.value].flat().every((value) => typeof value === 'string' && /^mcp(\.|$)/.test(value));

/** Undefined from `countsAs` stands for a leaf that may count, for all that is known. */
function possibly(condition: Condition, countsAs: (leaf: Leaf) => 'never' | 'written' | undefined) {
  const test = compileJoints(condition, (leaf, wanted) => {
    const reading = countsAs(leaf);
    if (reading !== 'written') return () => reading === undefined;
    const holds = compileCondition(leaf);
    return (fields) => holds(fields) === wanted;
  });
  return (fields: Attributes) => test(fields, ASSUME_NOTHING);
}

export function canPickModel(condition: Condition, known: Surroundings): boolean {
  return possibly(condition, (leaf) => {
    if (readsArguments(leaf)) return 'never';
    const isKnown = readsOnly(leaf, (field) => field === 'kind' || isMcpField(field, known));
    return isKnown || namesMcpOperation(leaf) ? 'written' : undefined;
  })({ kind: 'model' });
}

const pickingBy = (condition: Condition, fields: string[]) =>
  possibly(condition, (leaf) =>
    readsModel(leaf) ? 'never' : readsOnly(leaf, (field) => fields.includes(field)) ? 'written' : undefined,
  );

export const canPickMcp = (condition: Condition) => pickingBy(condition, ['kind'])({ kind: 'tool' });

export interface NamedTool extends KnownTool {
  server: string;
  name: string;
  prefixed: string;
  /** Of a call to it. */
  fields: Attributes;
}

function namedTool(server: string, name: string, tool: KnownTool): NamedTool {
  const [operation] = MCP_OPERATIONS;
  const [whole, attrs] = [prefixed(server, name), { operation, server, tool: name }];
  const fields = {
    kind: 'tool',
    tools: [whole],
    action: { name: operation },
    attrs,
    resource: { attributes: attrs },
  };
  return { ...tool, server, name, prefixed: whole, fields };
}

const listed = new WeakMap<object, NamedTool[]>();

/** Every tool of the project that is known. */
export function toolsOf({ servers }: Surroundings): NamedTool[] {
  if (!servers) return [];
  const tools =
    listed.get(servers) ??
    [...servers].flatMap(([slug, server]) =>
      [...(server?.tools ?? [])].map(([name, tool]) => namedTool(slug, name, tool)),
    );
  listed.set(servers, tools);
  return tools;
}

/** Whether a condition can pick a call to a server, whatever its tools are. */
function canPickServer(condition: Condition, server: string): boolean {
  const namesOthersTool = (leaf: Leaf) =>
    'op' in leaf &&
    leaf.field === 'tools' &&
    leaf.op === 'contains' &&
    !String(leaf.value).startsWith(prefixed(server, ''));
  return possibly(condition, (leaf) =>
    readsOnly(leaf, (field) => field === 'attrs.server') || namesOthersTool(leaf) ? 'written' : undefined,
  )({ tools: [], attrs: { server }, resource: { attributes: { server } } });
}

/** The surroundings of a condition's parts. Reach matters only while some server's definitions are not known. */
export function inside(condition: Condition, known: Surroundings): Surroundings {
  if (unlistedServers(known).length === 0) return known;
  // A slug is never empty, so a condition that can pick this one names no server.
  const namesServer = !canPickServer(condition, '');
  const before = serversInReach(known);
  const left = before.filter((slug) => canPickServer(condition, slug));
  return namesServer || left.length < before.length ? { ...known, serversInReach: left } : known;
}

export function toolsPicked(condition: Condition, among: NamedTool[]): NamedTool[] {
  const picks = pickingBy(condition, NAMING_FIELDS);
  return among.filter(({ fields }) => picks(fields));
}
