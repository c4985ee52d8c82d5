// OpenAI's custom tools take free text. Any model can be offered one as a function of a single string.
import { parseExact } from './exact-json.js';
import type { Fields } from './fields.js';
import type { Tool, ToolCall } from './neutral.js';
import type { Unwrap } from './openai-shared.js';

const ONE_STRING = {
  type: 'object',
  properties: { input: { type: 'string', description: "The tool's whole input, as plain text." } },
  required: ['input'],
  additionalProperties: false,
};

export function readCustomTool(definition: Fields, unwrap: Unwrap): Tool {
  const format = definition.object('format');
  const grammar = format?.oneOf('type', ['text', 'grammar']) === 'grammar' ? unwrap(format) : undefined;
  // Only OpenAI enforces a grammar. Another model can be asked to keep to it.
  const rule =
    grammar &&
    `The input must match this ${grammar.requiredText('syntax')} grammar:\n${grammar.requiredText('definition')}`;
  return {
    kind: 'custom',
    name: definition.requiredText('name'),
    description: [definition.text('description'), rule].filter(Boolean).join('\n\n') || undefined,
    parameters: ONE_STRING,
    strict: false,
  };
}

export function readCustomCall(call: Fields): Pick<ToolCall, 'kind' | 'name' | 'arguments'> {
  const input = call.text('input') ?? '';
  return { kind: 'custom', name: call.requiredText('name'), arguments: JSON.stringify({ input }) };
}

/** If the model wrote something else, the tool gets that, and its complaint lets the model try again. */
export function inputOf(call: ToolCall): string {
  const { input } = parseExact(call.arguments) ?? {};
  return typeof input === 'string' ? input : call.arguments;
}
