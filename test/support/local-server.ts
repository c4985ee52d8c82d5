import { answerChat, sendJson, startUpstream } from './upstream.js';

export const LOCAL_MODELS = ['qwen3:8b', 'phi4'];

const notFound = (response) =>
  response.writeHead(404, { 'content-type': 'text/plain' }).end('404 page not found');

/** A model server such as Ollama or vLLM: it has OpenAI's API under `root` alone, and wants `key` if one is given. */
export function startLocalServer({
  root = '/v1',
  key = undefined,
  elsewhere = notFound,
  models = LOCAL_MODELS,
  host = undefined,
} = {}) {
  return startUpstream((call, response) => {
    if (![`${root}/models`, `${root}/chat/completions`].includes(call.url)) return elsewhere(response);
    if (key && call.headers.authorization !== `Bearer ${key}`)
      return sendJson(response, { error: 'Unauthorized' }, 401);
    if (call.method === 'POST') return answerChat(call, response);
    sendJson(response, { object: 'list', data: models.map((id) => ({ id, object: 'model' })) });
  }, host);
}
