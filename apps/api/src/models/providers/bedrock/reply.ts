import { isJsonObject, type JsonObject } from '#evidence';
import { NO_USAGE, type Usage } from '../../../budgets/prices.js';
import { StreamReader, type Frame } from '../protocol.js';
import { count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { GROUNDING_TOOL } from './request.js';

function readUsage({ usage }: JsonObject): Usage | null {
  if (!isJsonObject(usage) || typeof usage.inputTokens !== 'number') return null;
  // Cache reads and writes are reported beside inputTokens.
  const longLived = count(objectsAt(usage.cacheDetails).find(({ ttl }) => ttl === '1h')?.inputTokens);
  return {
    ...NO_USAGE,
    input: count(usage.inputTokens),
    cache_read: count(usage.cacheReadInputTokens),
    cache_write: Math.max(0, count(usage.cacheWriteInputTokens) - longLived),
    cache_write_1h: longLived,
    output: count(usage.outputTokens),
  };
}

export const blocksOf = (reply: JsonObject) => objectsAt(objectAt(objectAt(reply.output).message).content);

export class ConverseReader extends StreamReader {
  private searches = 0;

  read({ event, json }: Frame): void {
    if (event === 'messageStop') this.end('complete');
    if (event?.endsWith('Exception')) this.end('failed');
    this.generated(json.delta);
    this.take(json, [objectAt(json.start)]);
    this.usageIsFinal = this.usage !== null;
  }

  protected readWhole(reply: JsonObject): void {
    const blocks = blocksOf(reply);
    this.generated(blocks.map((block) => (block.toolUse == null ? block : JSON.stringify(block.toolUse))));
    this.take(reply, blocks);
  }

  textOf({ json }: Frame): string {
    return textAt(objectAt(json.delta).text);
  }

  private take(reply: JsonObject, blocks: JsonObject[]): void {
    for (const { toolUse } of blocks) {
      const { type, name } = objectAt(toolUse);
      if (type === 'server_tool_use' && name === GROUNDING_TOOL) this.searches++;
    }
    // A prompt router gives the ARN of the model that it chose.
    const routedTo = textAt(objectAt(objectAt(reply.trace).promptRouter).invokedModelId);
    this.model = routedTo.slice(routedTo.lastIndexOf('/') + 1) || this.model;
    this.served({
      serviceTier: objectAt(reply.serviceTier).type,
      speed: objectAt(reply.performanceConfig).latency,
    });
    this.used(readUsage(reply) ?? this.usage, { web_searches: this.searches });
  }
}
