import { beforeAll, describe, expect, it } from 'vitest';
import { sse } from '../../support/answers.js';
import { succeeded } from '../../support/client.js';
import { exportEvidence } from '../../support/evidence.js';
import { createProject } from '../../support/project.js';
import { unknownIn } from '../../support/unknown-input.js';
import { framesFor, sendJson, startEvents } from '../../support/upstream.js';
import { TARGETS, THOUGHT, agent, serve } from './agents.js';
import { SDKS } from './clients.js';
import { awsEvent, converse, startAwsEvents } from './converse.js';

const PAIRS = SDKS.flatMap((sdk) =>
  Object.keys(TARGETS).flatMap((upstream) => (upstream === sdk.speaks ? [] : { ...sdk, upstream })),
);

const USUAL = { endedWell: true, tokens: [1000, 100] };
const CALLED = {
  ...USUAL,
  thought: THOUGHT.text,
  text: 'Let me look.',
  calls: [
    ['weather', { city: 'Zürich' }],
    ['clock', {}],
  ],
};
const ANSWERED = { ...USUAL, thought: '', text: 'It is sunny at noon', calls: [] };

let project;
beforeAll(async () => {
  project = await createProject();
});

describe.each([
  ['streamed', true],
  ['whole', false],
])('a %s tool conversation of two turns', (_, streamed) => {
  it.each(PAIRS)('works from $sdk to $upstream', async ({ start, upstream }) => {
    const { model, calls } = await serve(project, TARGETS[upstream], agent(upstream));
    const nextTurn = start(project.client, model, streamed);

    expect(await nextTurn()).toEqual(CALLED);
    expect(await nextTurn()).toEqual(ANSWERED);
    expect(unknownIn(calls)).toEqual([]);
  });
});

describe('a conversation that changes provider between its turns', () => {
  const define = ({ provider, model }) =>
    succeeded(
      project.owner.put(`/v1/projects/${project.id}/virtual-models/moving`, {
        targets: [{ provider, model }],
      }),
    );

  it.each([
    ['anthropic', 'gemini'],
    ['gemini', 'anthropic'],
    ['anthropic', 'chat'],
  ])('shows no signature from %s to %s', async (first, second) => {
    await serve(project, TARGETS[first], agent(first));
    const later = await serve(project, TARGETS[second], agent(second, { expectsOwnReasoning: false }));
    const nextTurn = SDKS[0].start(project.client, 'moving', true);

    await define(TARGETS[first]);
    expect(await nextTurn()).toEqual(CALLED);
    await define(TARGETS[second]);
    expect(await nextTurn()).toEqual(ANSWERED);
    expect(later.calls[0].bytes.toString()).not.toContain(THOUGHT.signature);
  });
});

describe.each(SDKS)('$sdk', ({ start, speaks }) => {
  const other = speaks === 'anthropic' ? 'chat' : 'anthropic';
  const turnAgainst = async (upstream, answer) =>
    start(project.client, (await serve(project, TARGETS[upstream], answer)).model, true)();

  it("throws another protocol's refusal, with its status and its reason", async () => {
    const refuse = (_call, response) =>
      sendJson(response, { error: { code: 429, message: 'Slow down.' } }, 429);

    await expect(turnAgainst(other, refuse)).rejects.toMatchObject({
      status: 429,
      message: expect.stringContaining('Slow down.'),
    });
  });

  it("throws another protocol's error in the middle of a stream", async () => {
    const fail = (call, response) => {
      const error = sse(
        { type: 'error', error: { type: 'overloaded_error', message: 'Too busy.' } },
        'error',
      );
      startEvents(response).end(framesFor(call).slice(0, 3).join('') + error);
    };

    await expect(turnAgainst(other, fail)).rejects.toThrow('Too busy.');
  });

  it("throws Bedrock's exception in the middle of a stream", async () => {
    const fail = (call, response) => {
      const frames = converse.frames(call, { text: ['Half'] }).slice(0, 2);
      startAwsEvents(response).end(
        Buffer.concat([...frames, awsEvent('throttlingException', { message: 'Too many.' })]),
      );
    };

    await expect(turnAgainst('converse', fail)).rejects.toThrow('Too many.');
  });

  it('throws when a translated stream stops short', async () => {
    const stop = (call, response) => startEvents(response).end(framesFor(call).slice(0, -1).join(''));

    await expect(turnAgainst(other, stop)).rejects.toThrow('stopped before its reply was complete');
  });
});

it('leaves evidence of translated calls that verifies offline', async () => {
  const { model } = await serve(project, TARGETS.gemini, agent('gemini'));
  await SDKS[0].start(project.client, model, true)();
  const { bundle, verify } = await exportEvidence(project.admin);

  expect(bundle.records.map(({ permit }) => permit.resource_provider)).toContain('google');
  expect(await verify('--replay-decisions')).toMatchObject({ code: 0 });
});
