import { KeelClient } from '#sdk';
import { createProject } from '../support/project.js';
import { answerChat, startUpstream } from '../support/upstream.js';

/** A project whose `providers` all lead to one stand-in, with an SDK client for each of its two keys. */
export async function governedProject(answer = answerChat, providers = ['openai']) {
  const [project, upstream] = await Promise.all([createProject(), startUpstream(answer)]);
  for (const provider of providers)
    await project.useProvider(
      provider,
      ['anthropic', 'google'].includes(provider) ? upstream.url : `${upstream.url}/v1`,
    );
  const sdk = ({ url, token }, options = {}) =>
    new KeelClient({
      baseUrl: url,
      apiKey: token,
      projectId: project.id,
      retryConfig: { initialDelayMs: 1 },
      ...options,
    });
  return { project, upstream, sdk, keel: sdk(project.client), admin: sdk(project.admin) };
}

/** The error that `pending` rejects with. */
export const failure = (pending) =>
  pending.then(
    () => Promise.reject(new Error('It was expected to fail')),
    (error) => error,
  );
