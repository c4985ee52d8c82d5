import type { Client } from '@modelcontextprotocol/client';
import type { KeelClient } from '#sdk';
import { LOOK_UP, REFUND } from './shop.js';

interface Task {
  agent: string;
  team: string;
  model: string;
  prompt: string;
  /** The longest answer that it asks for. */
  tokens: number;
  tool?: string;
  usesEnvelope?: boolean;
}

const SUPPORT: Task = {
  agent: 'support',
  team: 'customer-care',
  model: 'openai/gpt-4o-mini',
  prompt: 'Draft a reply about a late delivery.',
  tokens: 1500,
};
const TRIAGE: Task = {
  agent: 'triage',
  team: 'customer-care',
  model: 'anthropic/claude-haiku-4-5',
  prompt: 'Which team should take this ticket?',
  tokens: 1200,
};
const REVIEW: Task = {
  agent: 'code-review',
  team: 'engineering',
  model: 'assistant',
  prompt: 'Review this change for mistakes.',
  tokens: 3000,
};
const RESEARCH: Task = {
  agent: 'research',
  team: 'purchasing',
  model: 'anthropic/claude-sonnet-4-5',
  prompt: 'Compare these three suppliers.',
  tokens: 2000,
  usesEnvelope: true,
};
const PROTOTYPE: Task = {
  agent: 'prototype',
  team: 'engineering',
  model: 'openai/gpt-4o',
  prompt: 'Suggest names for the feature.',
  tokens: 2000,
};

/** Mostly what is allowed, with one task for each way of being refused. */
const ROTA: Task[] = [
  ...[SUPPORT, TRIAGE, REVIEW, SUPPORT, RESEARCH, TRIAGE, PROTOTYPE],
  { ...RESEARCH, model: 'anthropic/claude-opus-4-1' },
  ...[SUPPORT, REVIEW, TRIAGE, { ...SUPPORT, model: 'openai/gpt-4o' }, RESEARCH, SUPPORT],
  { ...REVIEW, tool: 'run_shell' },
  ...[TRIAGE, SUPPORT, REVIEW, PROTOTYPE, SUPPORT, TRIAGE],
  { ...SUPPORT, prompt: 'Tell the customer when Project Bluebird ships.' },
  ...[SUPPORT, TRIAGE, REVIEW],
];

/** The support agent turns to the shop's tools once in so many calls. */
const CALLS_PER_ORDER = 6;
/** In dollars. The second is more than an agent may refund. */
const REFUNDS = [25, 480, 60];

/** A few made-up agents, whose calls go through the server like anyone's. */
export class Traffic {
  private turn = 0;
  private orders = 1040;
  private readonly waiting = new Map<string, Task>();

  constructor(
    private readonly application: KeelClient,
    private readonly key: string,
    private readonly envelopeId: string,
    private readonly supportTools: Client,
  ) {}

  async next(): Promise<void> {
    const task = ROTA[this.turn++ % ROTA.length] ?? SUPPORT;
    await this.send({ ...task, tokens: Math.ceil(task.tokens * (0.3 + 0.7 * Math.random())) });
    if (this.turn % CALLS_PER_ORDER === 0) await this.settleOrder();
  }

  /** Makes a call that needs approval, and gives its permit's id. */
  async askForRefund(): Promise<string> {
    const prompt = `Order ${++this.orders} arrived damaged. Refund it in full and apologise.`;
    const task = { ...SUPPORT, agent: 'billing', prompt, tool: 'issue_refund' };
    const id = await this.send(task);
    this.waiting.set(id, task);
    return id;
  }

  /** Sends again each call that a reviewer has approved. */
  async resumeApproved(): Promise<void> {
    for (const [id, task] of this.waiting) {
      const { status } = await this.application.request('get', '/v1/permits/{id}', { params: { id } });
      if (status === 'attested') await this.send(task, { 'x-keel-approved-permit-id': id });
      if (status !== 'awaiting_attestation') this.waiting.delete(id);
    }
  }

  private async settleOrder(): Promise<void> {
    const [order, amount] = [++this.orders, REFUNDS[(this.turn / CALLS_PER_ORDER) % REFUNDS.length]];
    await this.supportTools.callTool({ name: LOOK_UP, arguments: { order } });
    await this.supportTools.callTool({ name: REFUND, arguments: { order, amount } });
  }

  private async send(
    { agent, team, model, prompt, tokens, tool, usesEnvelope }: Task,
    headers = {},
  ): Promise<string> {
    const response = await fetch(`${this.application.baseUrl}/v1/chat/completions`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${this.key}`,
        'x-keel-subject': `agent:${agent}`,
        'x-keel-context': JSON.stringify({ team }),
        ...(usesEnvelope && { 'x-keel-budget-envelope-id': this.envelopeId }),
        ...headers,
      },
      body: JSON.stringify({
        model,
        messages: [
          { role: 'system', content: `You are the ${agent} agent of an online shop.` },
          { role: 'user', content: prompt },
        ],
        max_completion_tokens: tokens,
        tools: tool && [{ type: 'function', function: { name: tool, parameters: { type: 'object' } } }],
      }),
    });
    const reply = await response.text();
    const permitId = response.headers.get('x-keel-permit-id');
    if (!permitId && !response.ok)
      throw new Error(`A demo call got ${response.status} and no decision: ${reply}`);
    return permitId ?? '';
  }
}
