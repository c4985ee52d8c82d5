// Ways to read a Messages request.
import { joined } from './turns.js';

export const blocksIn = (content) =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []);

export const ofType = (blocks, type) => blocks.filter((block) => block.type === type);

export const allBlocks = ({ messages }) => messages.flatMap(({ content }) => blocksIn(content));

export const insideResults = (body) =>
  ofType(allBlocks(body), 'tool_result').flatMap(({ content }) => (Array.isArray(content) ? content : []));

/** A system message that only sets the effort takes no part in the order of turns. */
export const turnsOf = ({ messages }) =>
  joined(
    messages
      .map(({ role, content }) => ({ role, blocks: blocksIn(content) }))
      .filter(({ role, blocks }) => role !== 'system' || blocks.length > 0),
    'blocks',
  ).map((turn) => ({
    ...turn,
    calls: ofType(turn.blocks, 'tool_use').map(({ id }) => id),
    results: ofType(turn.blocks, 'tool_result').map(({ tool_use_id }) => tool_use_id),
  }));

const unmarked = ({ cache_control, ...block }) =>
  block.type === 'tool_result' ? { ...block, content: blocksIn(block.content).map(unmarked) } : block;

/** What a thinking block is bound to, when these turns come before it. */
export const conversationOf = (body, turns = turnsOf(body)) => ({
  // Claude Code changes this line from call to call, and Anthropic takes it out.
  system: blocksIn(body.system)
    .filter(({ text }) => !text.startsWith('x-anthropic-billing-header'))
    .map(unmarked),
  tools: (body.tools ?? []).filter((tool) => !tool.defer_loading).map(unmarked),
  turns: turns.map(({ role, blocks }) => [
    role,
    blocks.filter(({ type }) => !type.endsWith('thinking')).map(unmarked),
  ]),
});
