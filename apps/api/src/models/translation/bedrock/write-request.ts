import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { BINDING_BETA } from '../../providers/anthropic/betas.js';
import { claudeThinking } from '../anthropic/claude-thinking.js';
import { NO_REASON } from '../anthropic/write-request.js';
import { asText } from '../content.js';
import { argumentsOf, partsOf, splitSystem } from '../conversation.js';
import { writeExact } from '../exact-json.js';
import { bytesOf } from '../media.js';
import type { AssistantPart, Cacheable, Media, Prompt, Text, UserPart } from '../neutral.js';

/** Converse takes tool calls in a history only beside tools that the model may call. Without any, they are told in words. */
function inWords(parts: (UserPart | AssistantPart)[]): (Text | Media)[] {
  return parts.flatMap((part) => {
    if (part.type === 'tool_call') return asText(`[Called the tool ${part.name} with ${part.arguments}]`);
    if (part.type === 'tool_result')
      return [asText(`[The tool ${part.failed ? 'failed' : 'answered'}]`), ...part.content];
    return part.type === 'reasoning' ? [] : part;
  });
}

const isDocument = (part: UserPart | AssistantPart) => part.type === 'media' && part.kind === 'document';

class BlockWriter {
  private documentCount = 0;

  /** A cache mark is a block of its own, after the one that it covers. */
  list<Item extends object>(items: (Item & Cacheable)[], write: (item: Item) => JsonObject): JsonObject[] {
    return items.flatMap((item): JsonObject[] => {
      if (!item.cache) return [write(item)];
      return [write(item), { cachePoint: { type: 'default', ttl: item.cache === '1h' ? '1h' : undefined } }];
    });
  }

  parts(parts: (UserPart | AssistantPart)[]): JsonObject[] {
    // A message may not hold a document without any text.
    const lacksText = parts.some(isDocument) && !parts.some(({ type }) => type === 'text');
    return this.list(lacksText ? [...parts, asText('See the document.')] : parts, (part) => this.block(part));
  }

  private block(part: UserPart | AssistantPart): JsonObject {
    switch (part.type) {
      case 'text':
        return { text: part.text };
      case 'media':
        return this.media(part);
      case 'reasoning':
        if (part.seal?.on === 'redacted')
          return { reasoningContent: { redactedContent: part.seal.signature } };
        return { reasoningContent: { reasoningText: { text: part.text, signature: part.seal?.signature } } };
      case 'tool_call':
        return {
          toolUse: { toolUseId: part.id, name: part.name, input: argumentsOf(part) },
        };
      case 'tool_result': {
        const said = part.failed && part.content.length === 0 ? [asText(NO_REASON)] : part.content;
        const content = said.map((each) => this.block(each));
        const status = part.failed ? 'error' : undefined;
        return { toolResult: { toolUseId: part.callId, content, status } };
      }
    }
  }

  private media(part: Media): JsonObject {
    const { mediaType, base64 } = bytesOf(part);
    const file = { format: mediaType.slice(mediaType.indexOf('/') + 1), source: { bytes: base64 } };
    // A document's name must be unique in the request, and may not hold so much as a dot.
    return {
      [part.kind]: part.kind === 'document' ? { ...file, name: `Document ${++this.documentCount}` } : file,
    };
  }
}

function writeTools({ tools, toolChoice }: Prompt, blocks: BlockWriter): JsonObject | undefined {
  // The only way to forbid calls is to offer no tools.
  if (tools.length === 0 || toolChoice === 'none') return undefined;
  return {
    tools: blocks.list(tools, ({ name, description, parameters, strict }) => ({
      toolSpec: {
        name,
        description: description || undefined,
        inputSchema: { json: parameters },
        strict: strict || undefined,
      },
    })),
    toolChoice:
      typeof toolChoice === 'object'
        ? { tool: toolChoice }
        : toolChoice === 'required'
          ? { any: {} }
          : undefined,
  };
}

function writeModelFields(prompt: Prompt, facts: ModelFacts): { maxTokens?: number; fields?: JsonObject } {
  const { maxTokens, thinking, effort } = claudeThinking(prompt, facts);
  if (!thinking && prompt.topK === undefined) return { maxTokens: prompt.maxOutputTokens };
  const anthropic_beta = thinking?.block_binding ? [BINDING_BETA] : undefined;
  return {
    maxTokens,
    fields: { thinking, output_config: effort && { effort }, top_k: prompt.topK, anthropic_beta },
  };
}

export function writeRequest(prompt: Prompt, _model: string, facts: ModelFacts): JsonObject {
  const { system, dialogue } = splitSystem(prompt.turns);
  const { maxTokens, fields } = writeModelFields(prompt, facts);
  const blocks = new BlockWriter();
  const toolConfig = writeTools(prompt, blocks);
  const retold = !toolConfig && partsOf(dialogue).some(({ type }) => type === 'tool_call');
  const output = prompt.outputSchema;
  const jsonSchema = output && {
    schema: writeExact(output.schema),
    name: output.name,
    description: output.description,
  };
  return {
    system: system.length > 0 ? blocks.parts(system) : undefined,
    messages: dialogue.map(({ role, parts }) => ({
      role,
      content: blocks.parts(retold ? inWords(parts) : parts),
    })),
    toolConfig,
    outputConfig: jsonSchema && { textFormat: { type: 'json_schema', structure: { jsonSchema } } },
    inferenceConfig: {
      maxTokens,
      temperature: prompt.temperature,
      topP: prompt.topP,
      stopSequences: prompt.stop,
    },
    additionalModelRequestFields: fields,
  };
}
