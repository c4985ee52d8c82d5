// The tools of tools.js on the official SDK of each era, for the transports that `openMcpUpstream` does not have.
import { makeTools } from './tools.js';

const INFO = { name: 'stand-in', version: '1.0.0' };
const capabilities = { tools: { listChanged: true }, resources: { subscribe: true }, logging: {} };

function answering(server, tools, meansOf) {
  const all = {
    ...tools,
    async announce({ uri }) {
      await (uri ? server.sendResourceUpdated({ uri }) : server.sendToolListChanged());
      return { content: [] };
    },
  };
  server.fallbackRequestHandler = async ({ method, params }, context) => {
    if (method.endsWith('subscribe')) return {};
    if (method === 'tools/list')
      return { tools: Object.keys(all).map((name) => ({ name, inputSchema: { type: 'object' } })) };
    if (method !== 'tools/call') throw Object.assign(new Error('Method not found'), { code: -32_601 });
    const { notify, ...means } = meansOf(context);
    const progressToken = params._meta?.progressToken;
    const progress = (fields) =>
      progressToken && notify({ method: 'notifications/progress', params: { progressToken, ...fields } });
    const tool = all[params.name];
    try {
      return await (tool.run ?? tool)(params.arguments, { ...means, progress });
    } catch (thrown) {
      if (thrown.resultType) return thrown;
      throw thrown;
    }
  };
  return server;
}

export async function legacyServer(tools = makeTools()) {
  const { Server } = await import('@modelcontextprotocol/sdk/server/index.js');
  const { ResultSchema } = await import('@modelcontextprotocol/sdk/types.js');
  return answering(
    new Server(INFO, { capabilities }),
    tools,
    ({ signal, sendNotification, sendRequest }) => ({
      signal,
      notify: sendNotification,
      log: (level, data) => sendNotification({ method: 'notifications/message', params: { level, data } }),
      ask: (_name, question) => sendRequest(question, ResultSchema),
    }),
  );
}

export async function modernServer(tools) {
  const { Server, inputRequired } = await import('@modelcontextprotocol/server');
  return answering(new Server(INFO, { capabilities }), tools, ({ mcpReq }) => ({
    signal: mcpReq.signal,
    notify: mcpReq.notify,
    log: mcpReq.log,
    ask(name, question) {
      const answers = { ...JSON.parse(mcpReq.requestState() ?? '{}'), ...mcpReq.inputResponses };
      if (name in answers) return answers[name];
      throw inputRequired({ inputRequests: { [name]: question }, requestState: JSON.stringify(answers) });
    },
  }));
}
