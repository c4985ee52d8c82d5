import { holdsFor, type Comparison, type Operator } from '../conditions.js';
import { isArgumentField, mainName } from '../fields.js';
import { plainModelName } from '../model-names.js';
import { argumentTextProblem } from './argument-paths.js';
import { isMcpField } from './audience.js';
import { absenceOf, seenValues, typeOfField } from './field-types.js';
import { NAME_PROBLEMS, listProblem, modelProblem, partProblem, spellingProblem } from './names.js';
import { quoted, type Surroundings, type Warning } from './surroundings.js';
import { MCP_NAME_PROBLEMS, prefixedNameProblem } from './tool-names.js';
import { typeOfValue, type FieldType } from './value-set.js';

const EQUALITIES: Operator[] = ['eq', 'neq', 'in', 'not_in'];
const LENGTHS: Operator[] = ['len_gt', 'len_gte', 'len_lt', 'len_lte'];

/** The operators that can hold on each type of field, the likeliest first. */
const FITTING: Record<FieldType, Operator[]> = {
  text: [...EQUALITIES, 'contains', 'starts_with', 'ends_with', 'matches_regex', 'matches_model', ...LENGTHS],
  'a number': [...EQUALITIES, 'gt', 'gte', 'lt', 'lte'],
  'true or false': EQUALITIES,
  'a list': ['contains', ...LENGTHS],
  'an object': LENGTHS,
};

const upTo = (last: number) => Array.from({ length: last + 1 }, (_, each) => each);

/** The fields that have only a few values. */
const RANGES = new Map<string, { values: unknown[]; fact: string }>([
  ['context._keel.request_hour_utc', { values: upTo(23), fact: 'is a whole number from 0 to 23' }],
  ['context._keel.request_day_of_week', { values: upTo(6), fact: 'runs from 0 for Monday to 6 for Sunday' }],
  ['context._keel.project_plan', { values: ['self_hosted'], fact: 'is always "self_hosted"' }],
  ['kind', { values: ['model', 'tool'], fact: 'is "model" or "tool"' }],
  ['org_id', { values: [null], fact: 'is always null' }],
]);

const isModelField = (field: string) => field === 'model' || field === 'downgraded_from';

function operatorProblem(comparison: Comparison, known: Surroundings): string | undefined {
  const { field, op } = comparison;
  const range = RANGES.get(field);
  if (range && !range.values.some(holdsFor(comparison)))
    return `${field} ${range.fact}, so this never holds.`;
  const { type, fact } = typeOfField(field, known) ?? {};
  if (!type || op === 'exists' || FITTING[type].includes(op)) return undefined;
  if (op === 'within_folder' && (type === 'text' || type === 'a list')) return undefined;
  const outcome = op === 'neq' || op === 'not_in' ? 'always' : 'never';
  const advice =
    type === 'text' && !NAME_PROBLEMS.has(field) && !isMcpField(field, known) && field.includes('.')
      ? 'Have callers send a number, without quotes.'
      : `Use ${FITTING[type].slice(0, 8).join(', ')}.`;
  return `${fact}, on which ${op} ${outcome} holds. ${advice}`;
}

function typeProblem({ field, op }: Comparison, value: unknown, known: Surroundings): string | undefined {
  if (value === null)
    return 'Nothing equals null. To test for a missing field, use exists with the value false.';
  const { type, fact } = typeOfField(field, known) ?? {};
  if (!type || type === typeOfValue(value) || (type === 'a list' && op === 'contains')) return undefined;
  const text = typeof value === 'string' ? value.trim().toLowerCase() : JSON.stringify(value);
  const readsAsType = type === 'a number' ? /^-?\d+(\.\d+)?$/.test(text) : /^(true|false)$/.test(text);
  const advice =
    type === 'text' ? ` Write "${text}", in quotes.` : readsAsType ? ` Write ${text}, without quotes.` : '';
  return `${fact}, and ${quoted(value)} is ${typeOfValue(value)}, so they are never equal.${advice}`;
}

function exactModelProblem(op: Operator, name: string, known: Surroundings): string | undefined {
  const remedy = `Use the operator matches_model${op === 'neq' || op === 'not_in' ? ', inside a "not"' : ''}.`;
  const star = name.endsWith('*')
    ? `${op} reads * as a plain character, so ${quoted(name)} names no model.`
    : undefined;
  const misread = star ?? spellingProblem(name, known);
  return modelProblem(name, known) ?? (misread && `${misread} ${remedy}`);
}

function valueProblem(comparison: Comparison, value: unknown, known: Surroundings): string | undefined {
  const { field, op } = comparison;
  const isEquality = EQUALITIES.includes(op);
  const seen = seenValues(field, known);
  // A call to a name that does not exist is recorded too, so traffic proves nothing about these.
  const ofMcp = isEquality && isMcpField(field, known) ? MCP_NAME_PROBLEMS.get(field) : undefined;
  if (seen.items.has(value) && !ofMcp) return undefined;
  const mistyped = isEquality || op === 'contains' ? typeProblem(comparison, value, known) : undefined;
  if (mistyped || typeof value !== 'string') return mistyped;
  if (isArgumentField(field)) return argumentTextProblem(comparison, value);
  if (op === 'matches_model') return modelProblem(value, known) ?? partProblem(value, known);
  if (isModelField(field) && (isEquality || op === 'starts_with')) return exactModelProblem(op, value, known);
  if (op === 'matches_regex') return undefined;
  if (value.includes('*'))
    return `${op} reads * as a plain character. ${field === 'tools' ? 'The action deny_if_tool_in takes names that end in *.' : 'For any ending, use starts_with and leave the * out.'}`;
  if (!isEquality && field !== 'tools') return undefined;
  if (ofMcp) return listProblem(value) ?? ofMcp(value, known);
  const [alike] = seen.alike(value);
  if (alike !== undefined)
    return `No recent request had the ${field} ${quoted(value)}. Did you mean ${quoted(alike)}?`;
  if (field === 'tools') return prefixedNameProblem(value, known, false);
  const ofName = NAME_PROBLEMS.get(field);
  return ofName && (listProblem(value) ?? ofName(value, known));
}

/** A rule on a model's plain name is got round by asking for one of its snapshots. */
function snapshotProblem({ field, op, value }: Comparison): string | undefined {
  if (field !== 'model' || (op !== 'eq' && op !== 'in')) return undefined;
  const plain = [value].flat().find((name) => typeof name === 'string' && plainModelName(name) === name);
  if (plain === undefined) return undefined;
  return `${op} matches ${quoted(plain)} exactly, so a call to a dated snapshot of it escapes this rule. Use the operator matches_model.`;
}

/** @param negated it stands inside a `not`, so what it misses is what the rule applies to */
export function comparisonWarnings(written: Comparison, negated: boolean, known: Surroundings): Warning[] {
  const comparison = { ...written, field: mainName(written.field) };
  const { field, op, value } = comparison;
  const absence = absenceOf(field, known);
  const ofField = absence ? [{ path: 'field', message: absence }] : [];
  const misfit = operatorProblem(comparison, known);
  if (misfit && !RANGES.has(field)) return [{ path: 'op', message: misfit }];
  if (op === 'exists') return misfit ? [{ path: 'field', message: misfit }] : ofField;

  const ofValues = [value].flat().flatMap((each, index) => {
    const message = valueProblem(comparison, each, known);
    return message ? { path: Array.isArray(value) ? `value[${index}]` : 'value', message } : [];
  });
  if (ofValues.length > 0) return [...ofField, ...ofValues];
  const isEmpty = op === 'in' && Array.isArray(value) && value.length === 0;
  const message = isEmpty ? 'The list is empty, so this never holds.' : misfit;
  if (message) return [...ofField, { path: 'value', message }];
  const escape = negated ? undefined : snapshotProblem(comparison);
  return escape ? [{ path: 'op', message: escape }] : ofField;
}
