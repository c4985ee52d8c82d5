import { writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { openProvider } from '../models/billing/provider/server.js';
import { useEveryProvider } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { createProject } from '../support/project.js';
import { useKeel } from './keel.js';
import { runAgent } from './launch.js';
import { AGENTS, MODELS, askingFor, rating } from './programs.js';

const KEY = fakes.rsa_key('agents');
const LAST_LINE = 'The harbour opens at six.';
const ANSWER = 'It holds a key and a note.';

/** What takes each agent's last session up again, after the rest of its command. */
const RESUMING = {
  'Claude Code': (command) => [...command, '--continue'],
  Codex: (command) => command.toSpliced(-1, 0, 'resume', '--last'),
  'Gemini CLI': (command) => [...command, '--resume', 'latest'],
};

const keel = useKeel();

/** A file with a private key, and a model that asks for it and answers once it has seen the line after the key. */
async function taskFor(agent, flags) {
  const place = keel.newPlace();
  writeFileSync(place.file, `Notes\n${KEY}\n${LAST_LINE}\n`);
  const seen = [];
  const provider = await openProvider((call) => {
    seen.push(call.text);
    const isRead = call.text.includes(LAST_LINE);
    return (
      rating(call) ?? { reasoning: 200, ...(isRead ? { text: ANSWER } : askingFor(agent, place.file, call)) }
    );
  });
  onTestFinished(provider.close);
  const project = await createProject(keel.owner);
  await useEveryProvider(project, provider.url);
  const run = { ...place, key: project.client.token, flags };
  const resumed = { ...agent, command: (prompt) => RESUMING[agent.name](agent.command(prompt)) };
  return {
    project,
    start: () => runAgent(agent, run),
    resume: () => runAgent(resumed, { ...run, prompt: 'Go on.' }),
    expectAnswered({ code, stdout, stderr }) {
      expect([code, stdout.trim()], stderr).toEqual([0, ANSWER]);
      expect(KEY.split('\n').filter((line) => seen.join().includes(line))).toEqual([]);
      expect(provider.refusals).toEqual([]);
    },
  };
}

const PAIRS = AGENTS.flatMap((agent) => MODELS.map((target) => [agent.name, target.model, agent, target]));

describe.each(PAIRS)('%s on %s, having read a private key,', (_name, _model, agent, { provider, model }) => {
  const flags = provider === agent.provider ? [] : ['--model', `${provider}/${model}`];

  it("is refused, and goes on with the user's next message", async () => {
    const { start, resume, expectAnswered } = await taskFor(agent, flags);
    const { stdout, stderr } = await start();
    expect(stdout + stderr).toContain('private_key_block_like');
    expectAnswered(await resume());
  });

  it('does not stop where tool results are masked', async () => {
    const { project, start, expectAnswered } = await taskFor(agent, flags);
    const prompt_firewall = { tool_results: 'mask' };
    await succeeded(project.owner.patch(`/v1/projects/${project.id}/policy`, { prompt_firewall }));
    expectAnswered(await start());
  });
});
