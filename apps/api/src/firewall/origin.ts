import { isJsonObject } from '#evidence';

/** Who wrote a piece of text. Rules are scoped by it. */
export const ORIGINS = ['system', 'user', 'assistant', 'tool_result', 'tool_definition'] as const;
export type Origin = (typeof ORIGINS)[number];

export const CONVERSATION: readonly Origin[] = ['system', 'user', 'assistant', 'tool_result'];
/** Text that the application's author did not write. */
export const UNTRUSTED: readonly Origin[] = ['user', 'tool_result'];

const table = (groups: Partial<Record<Origin, string>>) =>
  new Map(
    ORIGINS.flatMap((origin) => groups[origin]?.split(' ').map((name) => [name, origin] as const) ?? []),
  );

const TOP_LEVEL_FIELDS = table({
  system: 'system instructions systemInstruction system_instruction',
  tool_definition:
    'tools functions tool_choice toolConfig tool_config mcp_servers response_format output_config output_format generationConfig generation_config',
});
/** Gemini's count of tokens wraps a whole request in one of these. */
export const ENVELOPES = ['generateContentRequest', 'generate_content_request'];
const ROLES = table({
  system: 'system developer',
  assistant: 'assistant model',
  tool_result: 'tool function',
});
const RESULT_FIELDS = new Set(['functionResponse', 'function_response', 'toolResult']);
const RESULT_TYPE = /(?:tool_result|_call_output|mcp_call)$/;
const ASSISTANT_ITEM_TYPE = /(?:_call|reasoning)$/;

/** What a provider logs in to a remote tool server with. These are meant to be sent, and no model reads them. */
export const TOOL_SERVER_LOGIN = new Set(['authorization', 'authorization_token', 'headers']);

const ENCODED_FIELD =
  /^(?:data|blob|bytes|base64|result|file_data|redactedContent|encrypted_\w+)$|signature$/i;
const DATA_URL = /^data:[\w.+/;=-]{0,200};base64,/;
const NOT_BASE64 = /[^\w+/=-]/;
/** A shorter value could be a credential, which has the same alphabet. */
const MIN_ENCODED_LENGTH = 256;

/** Whether a member is media or an opaque token, and not text. */
export function isEncoded(key: string | number, text: string): boolean {
  if (text.length < MIN_ENCODED_LENGTH) return false;
  const prefix = DATA_URL.exec(text)?.[0];
  return (!!prefix || ENCODED_FIELD.test(String(key))) && !NOT_BASE64.test(text.slice(prefix?.length));
}

/**
 * The origin of one member of a payload, or null if it holds nothing that a model reads as text.
 * It knows the field names of all protocols at once, and takes what it does not know for the user's.
 *
 * @param depth 1 for a member of the payload itself
 */
export function originOf(parent: Origin, depth: number, key: string | number, value: unknown): Origin | null {
  if (typeof value === 'string' && isEncoded(key, value)) return null;
  if (depth === 1) return TOP_LEVEL_FIELDS.get(String(key)) ?? 'user';
  if (parent === 'tool_definition') return depth === 3 && TOOL_SERVER_LOGIN.has(String(key)) ? null : parent;
  if (!isJsonObject(value)) return parent;

  const type = typeof value.type === 'string' ? value.type : '';
  if (RESULT_FIELDS.has(String(key)) || RESULT_TYPE.test(type)) return 'tool_result';
  // Only a turn of the conversation has a role. Deeper down it is data, and must not promote itself.
  if (depth !== 2 || parent !== 'user') return parent;
  if (ASSISTANT_ITEM_TYPE.test(type)) return 'assistant';
  return (typeof value.role === 'string' && ROLES.get(value.role)) || parent;
}

const PROTOCOL_FIELDS = new Set(
  'model role type id name status call_id tool_call_id tool_use_id toolUseId previous_response_id file_id media_type mime_type mimeType'.split(
    ' ',
  ),
);
const TOOL_DATA_FIELDS = new Set<string | number>(['input', 'args', 'response', 'json', 'variables']);

/** Whether a path leads into an object whose shape is a tool's or the caller's, and not the protocol's. */
export function isToolData(path: readonly (string | number)[]): boolean {
  return path.some((key, index) => index > 0 && TOOL_DATA_FIELDS.has(key));
}

/**
 * Whether a field holds one of the protocol's own words or ids. A user's pattern must not trip on those,
 * and masking one would break the request.
 */
export function isProtocolWord(path: readonly (string | number)[]): boolean {
  return PROTOCOL_FIELDS.has(String(path.at(-1))) && !isToolData(path);
}
