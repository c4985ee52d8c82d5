import { nearest } from '../authoring.js';
import { FIELDS, isArgumentField, mainName } from '../fields.js';
import { isMcpField } from './audience.js';
import { quoted, type Surroundings } from './surroundings.js';
import { ValueSet, type FieldType } from './value-set.js';

const typed = (type: FieldType, ...fields: string[]) => fields.map((field) => [field, type] as const);

/** The fields whose type Keel sets. */
const TYPES = new Map<string, FieldType>([
  ...typed('text', ...FIELDS, 'attrs.operation', 'attrs.execution_mode'),
  ...typed('a list', 'tools', 'fallback_models', 'attrs.betas'),
  ...typed('true or false', 'cache_hit'),
  ...typed(
    'a number',
    'token_estimate',
    'estimated_cost',
    'estimated_cost_usd_micros',
    'context._keel.request_hour_utc',
    'context._keel.request_day_of_week',
    'attrs.estimated_input_tokens',
    'attrs.estimated_output_tokens',
    'attrs.max_output_tokens_requested',
  ),
]);

const SET_FOR_MCP = ['attrs.definition_digest', 'attrs.arguments_digest'];

export const isTextField = (field: string) => TYPES.get(mainName(field)) === 'text';

const NO_VALUES = new ValueSet([]);

export const seenValues = (field: string, { project }: Surroundings) =>
  project?.traffic.valuesOf(field) ?? NO_VALUES;

/** The type that a field always has, or has had in every recent request, with a clause that says so. */
export function typeOfField(
  field: string,
  known: Surroundings,
): { type: FieldType; fact: string } | undefined {
  const fixed = isMcpField(field, known) ? 'text' : TYPES.get(field);
  if (fixed) return { type: fixed, fact: `${field} is ${fixed}` };
  const [type, other] = seenValues(field, known).types;
  return type && !other ? { type, fact: `${field} has been ${type} in recent requests` } : undefined;
}

/** Says so if a field is the callers' to send, and there have been requests, and none has had it. */
export function absenceOf(field: string, known: Surroundings, consequence = ''): string | undefined {
  const { project } = known;
  if (isArgumentField(field) || isMcpField(field, known) || SET_FOR_MCP.includes(field)) return undefined;
  const count = project?.traffic.requests.length;
  if (!count || TYPES.has(field) || project.traffic.valuesOf(field).types.length > 0) return undefined;
  const lastPart = (path: string) => path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  const sent = project.traffic.callersFields();
  const meantPart = nearest(lastPart(field), sent.map(lastPart));
  const meant = sent.find((path) => lastPart(path) === meantPart);
  const advice = meant
    ? `Did you mean ${quoted(meant)}?`
    : field.startsWith('context.')
      ? "Send it in a call's X-Keel-Context header, or put it in a key's context."
      : 'Only permit requests and jobs can state it. For other calls, use a field of context.';
  const none = count === 1 ? 'The one recent request had no' : `None of the latest ${count} requests had`;
  return `${none} ${field}${consequence}. ${advice}`;
}
