// A stand-in for OpenAI, Anthropic and Google that keeps its own bill. This folder imports nothing of Keel's.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { refusalOf } from '../../strict/index.js';
import { total } from './blocks.js';
import { chat } from './chat.js';
import { deliver, sendJson } from './delivery.js';
import { gemini } from './gemini.js';
import { checkLimits, generate } from './generation.js';
import { messages } from './messages.js';
import { PromptCache } from './prompt-cache.js';
import { Refusal, refuse } from './refusal.js';
import { responses } from './responses.js';
import { Storage } from './storage.js';

const PROTOCOLS = [chat, responses, messages, gemini];

/**
 * Listens on loopback until it is closed.
 *
 * @param planFor from a call, `{ path, text, body }`, to what the model does (see `generate`) and how its reply
 * travels (see `deliver`)
 */
export async function openProvider(planFor = (_call) => ({})) {
  const [storage, cache] = [new Storage(), new PromptCache()];
  const [generations, refusals] = [[], []];

  async function serve(protocol, call, response) {
    const { headers, counting, name: model } = call;
    const { strict, bodyToCheck = ({ body }) => body } = protocol;
    const refusal = refusalOf({ ...strict, body: bodyToCheck(call), model, headers, counting, signed: true });
    if (refusal) refuse(`${refusal.message} (${refusal.rule})`);
    const prompt = protocol.read(call, storage);
    if (call.counting) return sendJson(response, 200, protocol.count(total(prompt.blocks)));
    checkLimits(prompt);
    const plan = planFor(call);
    const generation = generate(prompt, plan, cache);
    // Billed in full before a byte is sent, so closing the connection saves nothing.
    generations.push({ ...generation, call, model: prompt.name, cap: prompt.cap });
    await deliver(response, protocol.write(call, prompt, generation, storage), prompt.stream, plan);
  }

  const server = createServer(async (request, response) => {
    const [path] = request.url.split('?');
    const protocol = PROTOCOLS.find((each) => each.path.test(path));
    try {
      if (!protocol) throw new Refusal('There is no such endpoint.', 404);
      const text = Buffer.concat(await request.toArray()).toString();
      const { groups } = protocol.path.exec(path);
      await serve(
        protocol,
        { ...groups, path, headers: request.headers, text, body: JSON.parse(text) },
        response,
      );
    } catch (error) {
      if (request.readableAborted) return;
      // Anything but a Refusal comes from a body of a shape that could not be read.
      const refusal = error instanceof Refusal ? error : new Refusal(`Malformed request: ${error}`);
      refusals.push(`${path}: ${refusal.message}`);
      sendJson(response, refusal.status, (protocol ?? chat).error(refusal));
    }
  }).listen(0, '127.0.0.1');
  // Were the stand-in to close an idle connection, it could do so just as a call was sent on it.
  server.keepAliveTimeout = 0;
  await once(server, 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    storage,
    generations,
    refusals,
    /** In micro-dollars, for all the generations or some. */
    bill: (billed = generations) => Number(billed.reduce((sum, { cost }) => sum + cost, 0).toFixed(5)),
    close: () => server.close().closeAllConnections(),
  };
}
