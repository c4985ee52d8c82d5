// The modern protocol repeats parts of a request in HTTP headers, and a server refuses it if the two differ.
import { isJsonObject, type JsonObject } from '#evidence';

const NAMED_BY: [method: RegExp, member: string][] = [
  [/^(tools\/call|prompts\/get|events\/(poll|stream|subscribe|unsubscribe))$/, 'name'],
  [/^resources\/read$/, 'uri'],
  [/^tasks\/(get|update|cancel)$/, 'taskId'],
];
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const PLAIN = /^[!-~]([\t -~]*[!-~])?$/;
const ENCODED = /^=\?base64\?.*\?=$/s;

const encode = (value: string) =>
  PLAIN.test(value) && !ENCODED.test(value) ? value : `=?base64?${Buffer.from(value).toString('base64')}?=`;

/** @param definition the tool's, whose `inputSchema` marks arguments with `x-mcp-header` */
export function modernHeaders(
  version: string,
  method: string,
  params: JsonObject,
  definition?: JsonObject,
): Record<string, string> {
  const headers: Record<string, string> = { 'mcp-protocol-version': version, 'mcp-method': method };
  const [, member] = NAMED_BY.find(([pattern]) => pattern.test(method)) ?? [];
  const name = member && params[member];
  if (typeof name === 'string') headers['mcp-name'] = encode(name);
  if (method === 'tools/call') addArguments(headers, definition?.inputSchema, params.arguments);
  return headers;
}

function addArguments(headers: Record<string, string>, schema: unknown, value: unknown): void {
  if (!isJsonObject(schema)) return;
  const { properties, 'x-mcp-header': name } = schema;
  if (isJsonObject(properties) && isJsonObject(value)) {
    for (const [key, property] of Object.entries(properties))
      if (Object.hasOwn(value, key)) addArguments(headers, property, value[key]);
  } else if (typeof name === 'string' && HEADER_NAME.test(name) && fitsHeader(value)) {
    headers[`mcp-param-${name.toLowerCase()}`] = encode(String(value));
  }
}

function fitsHeader(value: unknown): value is string | number | boolean {
  if (typeof value === 'number') return Number.isSafeInteger(value) || !Number.isInteger(value);
  return typeof value === 'string' || typeof value === 'boolean';
}
