import { openUpstream, sendJson } from './upstream.js';

/** The address of a provider that is down: a loopback port on which nothing listens any more. */
export async function deadUrl() {
  const { url, close } = await openUpstream();
  close();
  return url;
}

/** Refuses as OpenAI does, and quotes the prompt in every member that can hold text. */
export const refusing =
  (status, code = undefined) =>
  ({ json }, response) => {
    const prompt = json.messages[0].content;
    const error = { message: `Not for: ${prompt}`, type: prompt, param: prompt, code: code ?? prompt };
    sendJson(response, { error }, status);
  };
