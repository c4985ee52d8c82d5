import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { prose } from '../billing/provider/prose.js';
import { openProvider } from '../billing/provider/server.js';
import { PROVIDERS } from '../support/calls.js';
import { checksOf, sessionsOf, setCapture } from '../support/capture.js';
import { succeeded } from '../support/client.js';
import { createProject } from '../support/project.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS, askingFor, rating } from './programs.js';

const keel = useKeel();

const NAMED_BY = { 'Claude Code': 'x-claude-code-session-id', Codex: 'session-id', 'Gemini CLI': null };

it.each(AGENTS)('a run of $name is one session, in which nothing is said twice', async (agent) => {
  const place = keel.newPlace();
  const [content, answer] = [prose(50, place.file), prose(100, place.home)];
  writeFileSync(place.file, content);
  const provider = await openProvider(
    (call) =>
      rating(call) ?? {
        reasoning: 200,
        ...(call.text.includes(content) ? { text: answer } : askingFor(agent, place.file, call)),
      },
  );
  onTestFinished(provider.close);
  const project = await createProject(keel.owner);
  await project.useProvider(agent.provider, provider.url + PROVIDERS[agent.provider].root);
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
