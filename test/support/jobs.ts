import { expect } from 'vitest';
import { succeeded } from './client.js';
import { eventually } from './evidence.js';
import { createProject, sharedOwner } from './project.js';
import { answerChat, startUpstream } from './upstream.js';

export const JOB_PROMPT = 'A prompt that must not rest in the clear.';

/** A project whose OpenAI is a stand-in, with ways to submit jobs and wait for them. */
export async function jobProject({ owner = sharedOwner(), answer = answerChat } = {}) {
  const [project, upstream] = await Promise.all([createProject(owner), startUpstream(answer)]);
  await project.useProvider('openai', `${upstream.url}/v1`);
  const jobRequest = (attributes = {}, fields = {}) => ({
    permit: project.permitRequest(attributes),
    provider_payload: { messages: [{ role: 'user', content: JOB_PROMPT }], max_tokens: 500 },
    ...fields,
  });
  return {
    ...project,
    upstream,
    jobRequest,
    submit: (attributes = {}, fields = {}) =>
      succeeded(project.client.post('/v1/jobs', jobRequest(attributes, fields))),
    /** The job, once it matches `expected`. */
    until: ({ job_id }, expected, reader = project.admin) =>
      eventually(async () => {
        const job = await succeeded(reader.get(`/v1/jobs/${job_id}`));
        expect(job).toMatchObject(expected);
        return job;
      }),
  };
}

/** An `answer` for a stand-in, which holds every call until `open()`. */
export function gatedAnswer() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, answer: (call, response) => opened.then(() => answerChat(call, response)) };
}
