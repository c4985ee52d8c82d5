import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { NO_USAGE } from '../../../budgets/prices.js';
import type { JsonDocument } from '../../../platform/http/json-document.js';
import { noStream, readFields } from '../payload-fields.js';
import { NOTHING_READ, type Contents, type Counting, type Protocol } from '../protocol.js';
import { count, objectsAt } from '../reply-fields.js';
import { words, type Shape } from './shapes.js';
import { survey } from './survey.js';

/** The payload with only these members, each as it was written. */
export function keeping(payload: JsonDocument, members: string): JsonDocument {
  const kept = new Set(words(members));
  const dropped = Object.keys(payload.value).filter((name) => !kept.has(name));
  return payload.with(Object.fromEntries(dropped.map((name) => [name, undefined])));
}

/** A count refuses tools that the provider runs. What they add is held apart from the prompt. */
function withoutHostedTools(payload: JsonDocument, request: Shape): JsonDocument {
  const tools = objectsAt(payload.value.tools);
  const kept = tools.filter((tool) => !survey({ tools: [tool] }, request).hostedTools);
  if (kept.length === tools.length) return payload;
  return payload.with({ tools: kept.length > 0 ? kept : undefined, tool_choice: undefined });
}

/** Reads a count. No prompt has no tokens, so zero is no answer. */
export const countAt =
  (member: string) =>
  (reply: JsonObject): number | null =>
    count(reply[member]) || null;

/** Counting is free, but it shows the prompt to the provider, so it is governed like any call. */
export function countProtocol(
  endpoint: Pick<Protocol, 'name' | 'dialect' | 'path' | 'betas'>,
  request: Shape,
  required: z.ZodRawShape = {},
): Protocol {
  const governedFields = z.object({ ...required, stream: noStream });
  return {
    ...endpoint,
    inspect({ value }) {
      readFields(governedFields, value);
      // Nothing runs and nothing is billed, but policy still judges the tools and models that a count is shown.
      const { toolNames, toolAliases, fallbackModels, contents } = survey(value, request);
      const found = { toolNames, toolAliases, fallbackModels, contents };
      return { operation: 'count.tokens', stream: false, outputCap: 0, choices: 1, ...found };
    },
    govern: (payload, { model }) => payload.with({ model }),
    readReply: () => ({ ...NOTHING_READ, usage: NO_USAGE }),
    readOutput: () => ({}),
  };
}

/**
 * Counts a payload by sending some of its own members to a protocol that answers with `input_tokens`.
 *
 * @param misses whether the count would leave out some recognised input
 */
export function countingBy(
  { name }: Protocol,
  request: Shape,
  members: string,
  misses: (contents: Contents | undefined, payload: JsonObject) => boolean,
): Counting {
  return {
    protocol: name,
    request(payload, model) {
      const { contents } = survey(payload.value, request);
      if (contents?.unknown.length || misses(contents, payload.value)) return undefined;
      return withoutHostedTools(keeping(payload, members), request).with({ model });
    },
    read: countAt('input_tokens'),
  };
}
