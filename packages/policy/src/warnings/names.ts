// Names that are spelt as they are elsewhere in Keel, but not as a rule must spell them.
import { nearest } from '../authoring.js';
import { MCP_OPERATIONS } from '../kinds.js';
import { PROVIDER_SPELLINGS, modelMatcher } from '../model-names.js';
import { seenValues } from './field-types.js';
import { quoted, type Surroundings } from './surroundings.js';
import { toolAsActionProblem, toolAsModelProblem } from './tool-names.js';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** The provider that a name stands for, in any case or in another gateway's spelling. */
function providerCalled(name: string, { providers }: Surroundings): string | undefined {
  const lower = name.trim().toLowerCase();
  if (providers.includes(lower)) return lower;
  return [...PROVIDER_SPELLINGS].find(([, spellings]) => spellings.includes(lower))?.[0];
}

function providerProblem(name: string, known: Surroundings): string | undefined {
  if (known.providers.includes(name)) return undefined;
  if (name.toLowerCase() === 'mcp')
    return 'Rules on provider do not apply to MCP calls. For those, test kind for "tool", or attrs.server for one server.';
  const meant = providerCalled(name, known) ?? nearest(name, known.providers);
  if (meant) return `No provider is called ${quoted(name)}. Did you mean ${quoted(meant)}?`;
  return (
    known.project && `This project has no provider called ${quoted(name)}, and no recent request named one.`
  );
}

export function listProblem(name: string): string | undefined {
  return /,\s/.test(name) ? `${quoted(name)} is read as one name. For several, write a list.` : undefined;
}

export function starProblem(name: string): string | undefined {
  return name.slice(0, -1).includes('*')
    ? `A * stands for any ending only as the last character, so ${quoted(name)} matches nothing. For a pattern, use matches_regex.`
    : undefined;
}

/** A family's name, such as "opus", where a model's is needed. */
export function partProblem(name: string, known: Surroundings): string | undefined {
  const models = [...seenValues('model', known).items, ...known.models.items];
  const longer = models.map(String).filter((model) => model.includes(name));
  const matches = modelMatcher([name]);
  const [first] = longer;
  if (!first || longer.some((model) => matches('', model))) return undefined;
  const start = first.slice(0, first.indexOf(name) + name.length);
  return `${quoted(name)} is only a part of names such as ${quoted(first)}. For all that begin so, match ${quoted(`${start}*`)}.`;
}

/** What keeps a name from matching any model, however loosely it is read. */
export function modelProblem(name: string, known: Surroundings): string | undefined {
  const seen = seenValues('model', known);
  if (seen.items.has(name)) return undefined;
  const matches = modelMatcher([name]);
  const targets = known.aliases.get(name);
  if (targets && !targets.some((target) => matches('', target)))
    return `${quoted(name)} stands for ${targets.map(quoted).join(', ')}, and rules see the model that is called. Name that instead.`;
  const [, prefix = '', rest = name] = /^([^/]+)\/(.+)$/.exec(name) ?? [];
  const provider = prefix && !providerCalled(prefix, known) && nearest(prefix, known.providers);
  if (provider && !seenValues('provider', known).items.has(prefix))
    return `No provider is called ${quoted(prefix)}. Did you mean ${quoted(`${provider}/${rest}`)}?`;
  const alike = [...seen.alike(rest), ...known.models.alike(rest)];
  const matchesRest = modelMatcher([rest]);
  if (alike.length > 0 && !alike.some((model) => matchesRest('', model)))
    return `No known model is called ${quoted(rest)}. Did you mean ${quoted(alike[0])}?`;
  return listProblem(name) ?? starProblem(name) ?? toolAsModelProblem(name, known);
}

/** Why a name that routing would accept is not the text that the field `model` holds. */
export function spellingProblem(name: string, known: Surroundings): string | undefined {
  const start = name.replace(/\*$/, '');
  for (const model of seenValues('model', known).items) if (String(model).startsWith(start)) return undefined;
  const [, prefix = ''] = /^([^/]+)\//.exec(name) ?? [];
  if (prefix === 'models' || providerCalled(prefix, known))
    return `Keel takes ${quoted(`${prefix}/`)} off a model's name before rules see it, so ${quoted(name)} misses those calls.`;
  const isLowerCased = /^\s*(gpt|claude|gemini|grok|o\d)/i.test(name);
  if (
    name !== name.trim() ||
    (isLowerCased && (name !== name.toLowerCase() || /^claude-.*\d\.\d/.test(name)))
  )
    return `${quoted(name)} is compared letter for letter, and is not how its provider spells it.`;
  return undefined;
}

function keyProblem(id: string, { project }: Surroundings): string | undefined {
  if (project ? project.keys.some((key) => key.id === id) : UUID.test(id)) return undefined;
  if (id.startsWith('keel_sk_'))
    return "key_id is a key's id, and this is its secret. Policies are kept as evidence, so revoke that key.";
  const meant = project?.keys.find((key) => key.name === id || id.toLowerCase().endsWith(key.id));
  if (meant) return `key_id is a key's id. For ${quoted(meant.name ?? id)}, write ${quoted(meant.id)}.`;
  return `${quoted(id)} is not the id of a key of this project. \`keel api-keys list\` shows them.`;
}

function subjectProblem(id: string, { project }: Surroundings): string | undefined {
  const [, type, own] = /^(?!arn:|urn:)([a-z][\w-]*):\s*(?!\/\/)(\S.*)$/i.exec(id) ?? [];
  if (type)
    return `subject.id holds the id without its type. For ${quoted(id)}, test subject.type for ${quoted(type)} and subject.id for ${quoted(own)}.`;
  const key = project?.keys.find(({ name }) => name === id);
  return (
    key &&
    `${quoted(id)} is the name of a key, and no recent request had it as its subject. For that key's calls, test key_id for ${quoted(key.id)}.`
  );
}

function operationProblem(name: string, known: Surroundings): string | undefined {
  const operations = [...known.operations, ...MCP_OPERATIONS];
  if (operations.includes(name)) return undefined;
  return (
    toolAsActionProblem(name, known) ??
    `No call has the operation ${quoted(name)}. Calls have: ${operations.join(', ')}.`
  );
}

/** A caller who asks for a permit may name any action, so only traffic can show that none does. */
function actionProblem(name: string, known: Surroundings): string | undefined {
  const { operations, project } = known;
  const actions = [...operations.map((operation) => `ai.${operation}`), ...MCP_OPERATIONS];
  if (actions.includes(name)) return undefined;
  const ofTool = toolAsActionProblem(name, known);
  if (ofTool) return ofTool;
  const meant = actions.find((action) => action.startsWith(`${name}.`) || action === `ai.${name}`);
  if (!meant || !project?.traffic.requests.length) return undefined;
  return `No recent request had the action ${quoted(name)}. The calls that Keel makes have names such as ${quoted(meant)}.`;
}

const idOf = (what: string) => (id: string) =>
  UUID.test(id)
    ? undefined
    : `This field is ${what}'s id, a UUID in lower case, and ${quoted(id)} is not one.`;

/** By field: what is wrong with a text that the field is to equal, given that no recent request has had it. */
export const NAME_PROBLEMS = new Map<string, (name: string, known: Surroundings) => string | undefined>([
  ['provider', providerProblem],
  ['key_id', keyProblem],
  ['subject.id', subjectProblem],
  ['action.name', actionProblem],
  ['attrs.operation', operationProblem],
  ['project_id', idOf('a project')],
  ['budget_envelope_id', idOf('an envelope')],
]);
