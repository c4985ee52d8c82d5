import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS, MODELS, rating } from './programs.js';
import { readingTask } from './reading-task.js';
import { aliasesInDocs } from './set-up.js';

const keel = useKeel();

async function taskFor(agent, target) {
  const { place, answer, provider, project } = await readingTask(keel, agent, target.provider);
  return {
    project,
    async expectDone(flags = []) {
      const { code, stdout, stderr } = await runAgent(agent, { ...place, key: project.client.token, flags });

      expect(provider.refusals).toEqual([]);
      expect(keel.replies.filter(({ method, status }) => method === 'POST' && status !== 200)).toEqual([]);
      expect([code, stdout.trim()], stderr).toEqual([0, answer]);
      const turns = provider.generations.filter(({ call }) => !rating(call));
      expect(turns.map(({ model, toolCall }) => [model, Boolean(toolCall)])).toEqual([
        [target.model, true],
        [target.model, false],
      ]);
    },
  };
}

describe.each(AGENTS)('$name finishes a tool call', (agent) => {
  const targets = MODELS.filter(({ provider }) => provider !== agent.provider);

  it.each(targets)('on $model, named on its command line', async (target) => {
    const { expectDone } = await taskFor(agent, target);

    await expectDone(['--model', `${target.provider}/${target.model}`]);
  });

  it.each(targets)('on $model, behind the names of its own default models', async (target) => {
    const { project, expectDone } = await taskFor(agent, target);
    const aliased = { project_id: project.id, provider: target.provider, model_id: target.model };
    for (const alias of aliasesInDocs())
      await succeeded(project.owner.post('/v1/control-plane/aliases', { alias, ...aliased }));

    await expectDone();
  });
});
