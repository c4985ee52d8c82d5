import { expect, it } from 'vitest';
import { checksOf, sessionsOf, setCapture } from '../support/capture.js';
import { succeeded } from '../support/client.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS } from './programs.js';
import { readingTask } from './reading-task.js';

const keel = useKeel();

const NAMED_BY = { 'Claude Code': 'x-claude-code-session-id', Codex: 'session-id', 'Gemini CLI': null };

it.each(AGENTS)('a run of $name is one session, in which nothing is said twice', async (agent) => {
  const { place, content, answer, provider, project } = await readingTask(keel, agent, agent.provider);
  await setCapture(project, { mode: 'all' });
  const { code, stderr } = await runAgent(agent, { ...place, key: project.client.token });
  expect(code, stderr).toBe(0);

  const [session] = await sessionsOf(project, provider.generations.length);
  const { items } = await succeeded(project.owner.get(`/v1/capture-sessions/${session.id}`));
  expect(session).toMatchObject({ named_by: NAMED_BY[agent.name], calls: 2 });
  expect(items[0].asked).toContainEqual({ role: 'user', type: 'text', text: place.prompt });
  expect(items[0].answered.at(-1)).toMatchObject({
    type: 'tool_call',
    text: expect.stringContaining(place.file),
  });
  expect(items[1].asked.filter(({ role }) => role !== 'system')).toMatchObject([
    { type: 'tool_result', tool: items[0].answered.at(-1).tool, text: expect.stringContaining(content) },
  ]);
  expect(items[1].answered.at(-1)).toMatchObject({ role: 'assistant', text: answer });
  expect(new Set(items.flatMap(checksOf))).toEqual(new Set(['matches']));
});
