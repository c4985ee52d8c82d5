import { asText, nowAvailable, readCache, readParts } from '../content.js';
import { joinText } from '../conversation.js';
import { writeExact } from '../exact-json.js';
import type { Fields } from '../fields.js';
import type { AssistantPart, Media, Text, Turn, UserPart } from '../neutral.js';
import { unpackSignature } from '../seals.js';
import { redactedSeal, thinkingSeal } from './read-reply.js';
import type { Toolbox } from './read-tools.js';

/** Calls that Anthropic ran itself, and their results. What came of them is in the text that follows. */
const PROVIDER_RUN = /^(server_tool_use|mcp_tool_(use|listing)|[a-z_]{1,40}_tool_result)$/;

export function readText(block: Fields): Text {
  if (!block.oneOf('type', ['text'])) block.missing('type');
  block.echoes('citations', 'parsed_output');
  return { ...asText(block.requiredText('text')), ...readCache(block) };
}

function readFile(block: Fields, kind: 'image' | 'document'): Text | Media {
  block.only('citations', { enabled: false });
  const given = block.requiredObject('source');
  const type = given.oneOf('type', ['base64', 'url', 'text']) ?? given.missing('type');
  if (type === 'text') {
    given.only('media_type', 'text/plain');
    return asText(given.requiredText('data'));
  }
  const source =
    type === 'url'
      ? { url: given.requiredText('url') }
      : { mediaType: given.requiredText('media_type'), base64: given.requiredText('data') };
  return { type: 'media', kind, source, filename: block.text('title'), at: block.at };
}

function readSearchResult(block: Fields): Text {
  block.only('citations', { enabled: false });
  const heading = `${block.requiredText('title')} (${block.requiredText('source')})`;
  return asText(joinText([asText(heading), ...readParts(block, 'content', readText)]));
}

function readContent(block: Fields): Text | Media {
  const [type, cache] = [block.text('type'), readCache(block)];
  if (type === 'image' || type === 'document') return { ...readFile(block, type), ...cache };
  if (type === 'tool_reference') return { ...nowAvailable([block.requiredText('tool_name')]), ...cache };
  return type === 'search_result' ? { ...readSearchResult(block), ...cache } : readText(block);
}

function readUserBlock(block: Fields): UserPart {
  if (block.text('type') !== 'tool_result') return readContent(block);
  const status = block.oneOf('status', ['completed', 'failed']);
  return {
    type: 'tool_result',
    callId: block.requiredText('tool_use_id'),
    content: readParts(block, 'content', readContent),
    failed: block.flag('is_error') ?? status === 'failed',
    ...readCache(block),
  };
}

function readAssistantBlock(block: Fields): AssistantPart[] {
  const type = block.text('type') ?? '';
  switch (type) {
    case 'thinking': {
      const [text, signature] = [block.requiredText('thinking'), block.text('signature')];
      if (!signature) return [];
      return unpackSignature(signature) ?? [{ type: 'reasoning', text, seal: thinkingSeal(signature) }];
    }
    case 'redacted_thinking':
      return [{ type: 'reasoning', text: '', seal: redactedSeal(block.requiredText('data')) }];
    case 'tool_use': {
      block.only('caller', { type: 'direct' });
      const call = { id: block.requiredText('id'), name: block.requiredText('name') };
      return [
        { type: 'tool_call', ...call, arguments: writeExact(block.json('input') ?? {}), ...readCache(block) },
      ];
    }
    default:
      if (!PROVIDER_RUN.test(type)) return [readText(block)];
      block.leaveOut('messages.server_tool_use');
      return [];
  }
}

function readSystemBlock(block: Fields, toolbox: Toolbox): Text[] {
  if (!/^tool_(addition|removal)$/.test(block.text('type') ?? '')) return [readText(block)];
  toolbox.change(block);
  return [];
}

export function readMessages(messages: Fields[], toolbox: Toolbox): Turn[] {
  const turns = messages.map((message): Turn => {
    const role = message.oneOf('role', ['system', 'user', 'assistant']) ?? message.missing('role');
    if (role === 'user') return { role, parts: readParts(message, 'content', readUserBlock) };
    if (role === 'assistant')
      return { role, parts: readParts(message, 'content', readAssistantBlock).flat() };
    return { role, parts: readParts(message, 'content', (block) => readSystemBlock(block, toolbox)).flat() };
  });
  const lastAsked = turns.findLastIndex(({ role }) => role === 'user');
  const lapses = messages.map(
    (each) => each.oneOf('clear_at', ['next_user_message', 'never']) === 'next_user_message',
  );
  return turns.filter((_turn, index) => index >= lastAsked || !lapses[index]);
}
