// The stand-in provider, in a process of its own. It answers at once, so all delay is the gateway's.
import { once } from 'node:events';
import { createServer } from 'node:http';

const about = { id: 'chatcmpl-bench', created: 1_700_000_000, model: 'gpt-4o-mini' };
const usage = { prompt_tokens: 24, completion_tokens: 12, total_tokens: 36 };
const message = { role: 'assistant', content: 'A harbour is a sheltered place where ships can anchor.' };
const WHOLE = Buffer.from(
  JSON.stringify({
    ...about,
    object: 'chat.completion',
    choices: [{ index: 0, message, finish_reason: 'stop' }],
    usage,
  }),
);
const event = (fields) =>
  `data: ${JSON.stringify({ ...about, object: 'chat.completion.chunk', ...fields })}\n\n`;
const piece = (content) => event({ choices: [{ index: 0, delta: { content }, finish_reason: null }] });
const WORD = piece('harbour ');
const PAGE = piece('harbour '.repeat(2000));
const END = `${event({ choices: [{ index: 0, delta: {}, finish_reason: 'stop' }] })}${event({ choices: [], usage })}data: [DONE]\n\n`;

const counts = { calls: 0, openStreams: 0, endlessBytes: 0 };

/** A request picks its stream by naming one in `user`. */
const STREAMS = {
  /** Ten words, 5 ms apart. */
  short: (response) => drip(response, 5, 10),
  /** A word every second, until the caller leaves. */
  open: (response) => drip(response, 1000, Infinity),
  /** As much as the caller will take. */
  async endless(response) {
    while (!response.destroyed) {
      counts.endlessBytes += PAGE.length;
      if (!response.write(PAGE)) await once(response, 'drain');
    }
  },
};

function drip(response, pauseMs, words) {
  response.write(WORD);
  const timer = setInterval(() => {
    if (--words > 0) return response.write(WORD);
    clearInterval(timer);
    response.end(END);
  }, pauseMs);
  response.once('close', () => clearInterval(timer));
}

const server = createServer((request, response) => {
  let first;
  request.on('data', (chunk) => (first ??= chunk));
  request.on('end', () => {
    counts.calls++;
    const [, kind] = /"user":"(\w+)"/.exec(first?.toString('latin1', 0, 200)) ?? [];
    if (!kind) {
      response.writeHead(200, { 'content-type': 'application/json', 'content-length': WHOLE.length });
      return response.end(WHOLE);
    }
    counts.openStreams++;
    response.once('close', () => counts.openStreams--);
    STREAMS[kind](response.writeHead(200, { 'content-type': 'text/event-stream' }));
  });
});
server.listen({ host: '127.0.0.1', port: 0, backlog: 4096 }, () =>
  console.log(`listening on http://127.0.0.1:${server.address().port}`),
);
process.once('disconnect', () => process.exit());
process.on('message', () => process.send(counts));
