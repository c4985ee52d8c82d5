import Anthropic from 'anthropic-sdk-0';
import { seeded } from '../../support/seeded.js';
import { prose } from './provider/prose.js';

export const LONG_ANSWER = 6000;

const MARK = { cache_control: { type: 'ephemeral' } };

/** With the system prompt and the first message, 50 kB. Every session has the same, so they share its cache. */
const TOOLS = ['Read', 'Edit', 'Write', 'Bash', 'Agent', 'Skill', 'Search', 'Plan'].map((name) => ({
  name,
  description: prose(1000, name),
  input_schema: { type: 'object', properties: { file_path: { type: 'string' } } },
}));
const SYSTEM = [{ type: 'text', text: prose(1800, 'system'), ...MARK }];

/** The model's part in a session. One turn in six is a long answer. In the others it thinks, and reads a file. */
export function sessionPlan({ body }) {
  const turn = (body.messages.length + 1) / 2;
  const { below } = seeded(`${body.metadata.user_id}:${turn}`);
  if (turn % 6 === 2) return { answer: LONG_ANSWER };
  const toolCall = { name: 'Read', input: { file_path: `src/${turn}.ts` } };
  return { reasoning: below(400), answer: 20 + below(200), toolCall };
}

/**
 * A conversation shaped like Claude Code's: streamed, with the largest cap, and the whole history sent again and
 * cached on each turn. Its client retries a 429 as Claude Code does. Gives a function that takes the next turn.
 */
export function startSession({ url, token }, name) {
  const client = new Anthropic({ baseURL: `${url}/v1/proxy/anthropic`, apiKey: token, maxRetries: 10 });
  const { below } = seeded(name);
  const history = [];
  let next = { type: 'text', text: prose(2500, name) };

  return async function takeTurn() {
    const stream = client.beta.messages.stream({
      model: 'claude-opus-5-5',
      max_tokens: 128_000,
      thinking: { type: 'adaptive', display: 'omitted' },
      betas: ['context-management-2025-06-27'],
      context_management: { edits: [{ type: 'clear_thinking_20251015', keep: 'all' }] },
      output_config: { effort: 'medium' },
      metadata: { user_id: name },
      tools: TOOLS,
      system: SYSTEM,
      messages: [...history, { role: 'user', content: [{ ...next, ...MARK }] }],
    });
    const [{ response }, message] = await Promise.all([stream.withResponse(), stream.finalMessage()]);
    history.push({ role: 'user', content: [next] }, { role: 'assistant', content: message.content });
    const toolUse = message.content.find(({ type }) => type === 'tool_use');
    next = toolUse
      ? { type: 'tool_result', tool_use_id: toolUse.id, content: prose(100 + below(1500), toolUse.id) }
      : { type: 'text', text: prose(40, message.id) };
    return { message, headers: response.headers };
  };
}
