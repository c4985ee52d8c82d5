// A proxy in front of Keel may route or limit by these headers, so they must say what the body says.
// The SDK checks them only inside `createMcpHandler`, and only for modern clients.
import type { IncomingHttpHeaders } from 'node:http';
import type { JSONRPCRequest } from '@modelcontextprotocol/server';
import { isJsonObject } from '#evidence';
import { CODES, badMessage } from './rpc-errors.js';

const ENCODED = /^=\?base64\?(.*)\?=$/;
const NAMED_BY: Partial<Record<string, string>> = {
  'tools/call': 'name',
  'prompts/get': 'name',
  'resources/read': 'uri',
};

function says(header: string, value: unknown): boolean {
  const encoded = ENCODED.exec(header)?.[1];
  const text = encoded === undefined ? header : Buffer.from(encoded, 'base64').toString();
  if (encoded !== undefined && Buffer.from(text).toString('base64') !== encoded) return false;
  if (typeof value === 'number') return /^-?\d+(\.\d+)?$/.test(text) && Number(text) === value;
  return text === (typeof value === 'boolean' ? String(value) : value);
}

function mismatch(headers: IncomingHttpHeaders, name: string, value: unknown, isRequired: boolean) {
  const header = headers[name.toLowerCase()];
  if (header === undefined ? !isRequired : says(String(header), value)) return undefined;
  const problem = header === undefined ? 'is missing' : 'does not say what the body says';
  return badMessage(CODES.headerMismatch, `The header ${name} ${problem}.`);
}

/** A legacy client need not send them, but may not send them false. */
export function assertStandardHeaders(
  headers: IncomingHttpHeaders,
  { method, params }: JSONRPCRequest,
  modernVersion: string | undefined,
): void {
  const isModern = modernVersion !== undefined;
  const member = NAMED_BY[method];
  const name = member && params?.[member];
  const refusal =
    (isModern ? mismatch(headers, 'MCP-Protocol-Version', modernVersion, true) : undefined) ??
    mismatch(headers, 'Mcp-Method', method, isModern) ??
    (typeof name === 'string' ? mismatch(headers, 'Mcp-Name', name, isModern) : undefined);
  if (refusal) throw refusal;
}

/** The refusal for the first argument that its schema marks with `x-mcp-header`, and that its header does not repeat. */
export function argumentMismatch(
  headers: IncomingHttpHeaders,
  schema: unknown,
  given: unknown,
  areRequired: boolean,
): Error | undefined {
  if (!isJsonObject(schema)) return undefined;
  const { 'x-mcp-header': name, properties } = schema;
  if (typeof name === 'string')
    return mismatch(headers, `Mcp-Param-${name}`, given, areRequired && given != null);
  if (!isJsonObject(properties)) return undefined;
  for (const [key, property] of Object.entries(properties)) {
    const value = isJsonObject(given) && Object.hasOwn(given, key) ? given[key] : undefined;
    const refusal = argumentMismatch(headers, property, value, areRequired);
    if (refusal) return refusal;
  }
  return undefined;
}
