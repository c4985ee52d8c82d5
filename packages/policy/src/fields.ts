import { unknownName } from './authoring.js';
import type { Attributes, Facts } from './facts.js';

/** Fields that are stored with a permit just as rules see them. */
const STORED_FIELDS = [
  'kind',
  'provider',
  'model',
  'project_id',
  'key_id',
  'budget_envelope_id',
  'subject.type',
  'subject.id',
  'action.name',
  'resource.type',
  'resource.id',
];
const SERVER_CONTEXT = ['request_hour_utc', 'request_day_of_week', 'project_plan'];

/** Every fixed field that a condition may read. */
export const FIELDS = [
  ...STORED_FIELDS,
  'org_id',
  'token_estimate',
  'estimated_cost',
  'estimated_cost_usd_micros',
  'tools',
  'fallback_models',
  'cache_hit',
  'downgraded_from',
  ...SERVER_CONTEXT.map((name) => `context._keel.${name}`),
];

/** Objects whose members are the caller's own, so that any path below them may be read. */
const STORED_OBJECTS = ['attrs', 'action', 'context', 'subject.attributes'];
export const OPEN_FIELDS = [...STORED_OBJECTS, 'resource.attributes', 'arguments'];

const isBelow = (path: string, root: string) => path.startsWith(`${root}.`);

export const isArgumentField = (path: string) => isBelow(path, 'arguments');

/** The first name of a field that has several: `model` for `resource.attributes.model`. */
export const mainName = (field: string) =>
  field.replace(/^resource\.attributes\./, 'attrs.').replace(/^attrs\.(model|provider)$/, '$1');

/** Other ways to write a list's elements would name a member that no call has. */
function argumentProblem(path: string): string | undefined {
  const names = path.split('.').slice(1);
  if (names[0] === '*') return 'needs the name of an argument before *, as in arguments.paths.*';
  if (!names.some((name) => name !== '*' && /\*|\[\d*\]/.test(name))) return undefined;
  return 'is not how a list is read. Write arguments.paths.0 for one element, or arguments.paths.* for each.';
}

export function fieldProblem(path: string): string | undefined {
  if (FIELDS.includes(path)) return undefined;
  if (path.split('.').includes('')) return 'has an empty part. Write a dotted path such as context.tier.';
  if (isArgumentField(path)) return argumentProblem(path);
  if (!isBelow(path, 'context._keel') && OPEN_FIELDS.some((root) => isBelow(path, root))) return undefined;
  const rest = path.includes('.') ? path.slice(path.indexOf('.') + 1) : '<name>';
  const open = isBelow(path, 'context._keel') ? [] : OPEN_FIELDS.map((root) => `${root}.${rest}`);
  return unknownName('field', path, [...FIELDS, ...open]);
}

/** Whether a path can be read from stored facts, by SQL as by `readField`. */
export function isStoredField(path: string): boolean {
  if (STORED_FIELDS.includes(path)) return true;
  const named = path.split('.').every((part) => /^[A-Za-z_][\w-]*$/.test(part));
  return named && !path.startsWith('context._keel') && STORED_OBJECTS.some((root) => isBelow(path, root));
}

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The facts as rules see them: with the fields that the server derives, which no caller can set. */
export function visibleFields(time: number, facts: Facts, costMicros: number | null): Attributes {
  const days = Math.floor(time / DAY_MS);
  return {
    ...facts,
    kind: facts.kind ?? 'model',
    org_id: null,
    cache_hit: facts.cache_hit ?? false,
    resource: { ...facts.resource, attributes: facts.attrs },
    context: {
      ...facts.context,
      _keel: {
        request_hour_utc: Math.floor((time - days * DAY_MS) / HOUR_MS),
        // From Monday, and the epoch was a Thursday.
        request_day_of_week: (days + 3) % 7,
        project_plan: 'self_hosted',
      },
    },
    token_estimate: facts.attrs.estimated_input_tokens + facts.attrs.estimated_output_tokens,
    estimated_cost_usd_micros: costMicros,
    estimated_cost: costMicros === null ? null : costMicros / 1e6,
  };
}

/** The value at a dotted path, or undefined. Only what JSON would hold counts: nothing inherited, no `length`. */
export function readField(fields: unknown, path: string): unknown {
  return readPath(fields, path.split('.'));
}

/** The same, for a path that has been split. */
export function readPath(fields: unknown, names: readonly string[]): unknown {
  let value = fields;
  for (const name of names) {
    if (typeof value !== 'object' || value === null) return undefined;
    if (!Object.hasOwn(value, name) || (name === 'length' && Array.isArray(value))) return undefined;
    value = (value as Attributes)[name];
  }
  return value;
}
