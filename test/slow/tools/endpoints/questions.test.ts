import { describe, expect, test } from 'vitest';
import { succeeded } from '../../../support/client.js';
import { sql } from '../../../support/database.js';
import { eventually } from '../../../support/evidence.js';
import { connectMcp, textOf } from '../../../support/mcp/clients.js';
import { rpc } from '../../../support/mcp/messages.js';
import { amountAbove, permitsOf } from '../../../support/mcp/permits.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { INTERVIEW, question, shouting } from '../../../support/mcp/tools.js';
import { ERAS, said } from '../../../support/mcp/upstream.js';
import { createProject } from '../../../support/project.js';

const ARGS = { first: 'one', second: 'two', amount: 500 };
const PAIRS = ERAS.flatMap((client) => ERAS.map((server) => [client, server]));

describe.each(PAIRS)('a %s client of a %s server', (era, serverEra) => {
  test('answers two questions under one permit, one approval and one charge', async () => {
    const project = await createProject();
    await serveMcp(
      project,
      'shop',
      { era: serverEra, tools: { interview: INTERVIEW } },
      { tool_prices: { interview: 700 } },
    );
    await project.addPolicy(amountAbove(100, 'require_human_review'));
    const client = await connectMcp(era, project.client, '/mcp', { elicit: shouting });
    const steps = [];

    const call = client.call('shop__interview', ARGS, { onprogress: ({ message }) => steps.push(message) });
    await eventually(() => expect(steps[0]).toContain('Waiting for a person'));
    const [{ id }] = await permitsOf(project);
    await succeeded(project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' }));
    expect(textOf(await call)).toBe('ONE TWO');
    expect(steps.at(-1)).toBe('interviewed');
    expect(await permitsOf(project)).toMatchObject([{ id, actual_cost_usd_micros: 700 }]);
  });

  test("has the client's model sampled", async () => {
    const project = await createProject();
    const params = { messages: [{ role: 'user', content: { type: 'text', text: 'ping' } }], maxTokens: 5 };
    const run = async (_, { ask }) =>
      said((await ask('reply', { method: 'sampling/createMessage', params })).content.text);
    await serveMcp(project, 'shop', { era: serverEra, tools: { think: { run } } });
    const sample = ({ messages }) => ({
      role: 'assistant',
      model: 'm',
      content: { type: 'text', text: `${messages[0].content.text} pong` },
    });
    expect(
      textOf(await (await connectMcp(era, project.client, '/mcp', { sample })).call('shop__think')),
    ).toBe('ping pong');
  });

  test('is not left waiting if it cannot be asked', async () => {
    const project = await createProject();
    await serveMcp(project, 'shop', { era: serverEra, tools: { interview: INTERVIEW } });
    const client = await connectMcp(era, project.client);
    await expect(client.call('shop__interview', ARGS)).rejects.toThrow(/not (support|declare)/);
    expect(await permitsOf(project)).toMatchObject([{ closure_status: expect.any(String) }]);
  });
});

describe('a requestState', () => {
  const accept = (reply) => ({ action: 'accept', content: { reply } });

  async function parked(tool = INTERVIEW) {
    const project = await createProject();
    const upstream = await serveMcp(project, 'shop', { tools: { interview: tool, other: tool } });
    const send = async (more = {}, caller = project.client) => {
      const params = { name: 'shop__interview', arguments: ARGS, ...more };
      const reply = await caller.post(
        '/mcp',
        ...rpc('modern', 'tools/call', params, { capabilities: { elicitation: {} } }),
      );
      return reply.body.result ?? reply.body.error;
    };
    return { project, upstream, send, requestState: (await send()).requestState };
  }

  test('serves only its own key and call, unaltered and once', async () => {
    const { project, upstream, send, requestState } = await parked();
    const repeat = { requestState, inputResponses: { first: accept('a') } };
    const refusals = [
      await send({ ...repeat, requestState: `${requestState}A` }),
      await send({ ...repeat, name: 'shop__other' }),
      await send({ ...repeat, arguments: { ...ARGS, amount: 5000 } }),
      await send(repeat, await project.key('client')),
    ];
    expect(refusals).toMatchObject(
      Array(4).fill({ code: -32602, message: expect.stringContaining('requestState') }),
    );
    expect(upstream.calls()).toHaveLength(1);

    const twins = await Promise.all([send(repeat), send(repeat)]);
    expect(twins.map(({ code, resultType }) => code ?? resultType).sort()).toEqual([
      -32602,
      'input_required',
    ]);
    const next = twins.find(({ code }) => !code).requestState;
    expect(await send({ requestState: next, inputResponses: { second: accept('b') } })).toMatchObject(
      said('a b'),
    );
    expect(await permitsOf(project)).toHaveLength(1);
    expect(await sql('SELECT FROM mcp_messages WHERE project_id = $1', [project.id])).toEqual([]);
  });

  test('that brings only some of the answers is asked for the rest', async () => {
    const run = async (_, { askAll }) =>
      said(Object.keys(await askAll({ a: question('a'), b: question('b') })).join());
    const { upstream, send, requestState } = await parked({ run });
    const again = await send({ requestState, inputResponses: { a: accept('a'), b: 7, stray: accept('c') } });
    expect(again.inputRequests).toEqual({ b: question('b') });
    expect(
      await send({ requestState: again.requestState, inputResponses: { b: accept('b') } }),
    ).toMatchObject(said('a,b'));
    expect(upstream.calls()).toHaveLength(2);
  });
});
