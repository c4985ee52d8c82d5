import { EventStreamCodec } from '@smithy/core/event-streams';

const codec = new EventStreamCodec(
  (bytes) => Buffer.from(bytes).toString(),
  (text) => Buffer.from(text),
);

/** One message of an AWS event stream. */
export function awsEvent(name, body) {
  const kind = name.endsWith('Exception') ? 'exception' : 'event';
  const headers = {
    ':message-type': { type: 'string', value: kind },
    [`:${kind}-type`]: { type: 'string', value: name },
  };
  return Buffer.from(codec.encode({ headers, body: Buffer.from(JSON.stringify(body)) }));
}

export const startAwsEvents = (response) =>
  response.writeHead(200, { 'content-type': 'application/vnd.amazon.eventstream' });

const usage = { inputTokens: 1000, outputTokens: 100, totalTokens: 1100 };

/** Bedrock Converse, with the same scripts as the other protocols' stand-ins, and `thought: { text, signature }`. */
export const converse = {
  whole: (_call, { thought, text = [], toolCalls = [] }) => ({
    output: {
      message: {
        role: 'assistant',
        content: [
          ...(thought ? [{ reasoningContent: { reasoningText: thought } }] : []),
          { text: text.join('') },
          ...toolCalls.map(({ id, name, arguments: input }) => ({ toolUse: { toolUseId: id, name, input } })),
        ],
      },
    },
    stopReason: toolCalls[0] ? 'tool_use' : 'end_turn',
    usage,
  }),
  frames(call, script) {
    const { output, stopReason } = converse.whole(call, script);
    const blocks = output.message.content.flatMap(({ reasoningContent, toolUse }, contentBlockIndex) => {
      const delta = (fields) =>
        awsEvent('contentBlockDelta', { contentBlockIndex, delta: fields, p: 'padding' });
      const stop = awsEvent('contentBlockStop', { contentBlockIndex });
      if (reasoningContent) {
        const { text, signature } = script.thought;
        return [delta({ reasoningContent: { text } }), delta({ reasoningContent: { signature } }), stop];
      }
      if (!toolUse) return [...script.text.map((text) => delta({ text })), stop];
      const { input, ...named } = toolUse;
      const written = Object.keys(input).length > 0 ? JSON.stringify(input) : '';
      const start = awsEvent('contentBlockStart', { contentBlockIndex, start: { toolUse: named } });
      return [
        start,
        delta({ toolUse: { input: written.slice(0, 5) } }),
        delta({ toolUse: { input: written.slice(5) } }),
        stop,
      ];
    });
    return [
      awsEvent('messageStart', { role: 'assistant' }),
      ...blocks,
      awsEvent('messageStop', { stopReason }),
      awsEvent('metadata', { usage, metrics: { latencyMs: 1 } }),
    ];
  },
};
