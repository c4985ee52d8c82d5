import type { KeelClient, Schemas } from '#sdk';
import { NO_LARGE_REFUNDS } from './shop.js';
import { UNRELIABLE_MODEL } from './stand-in.js';

const ALWAYS = { all: [] };

const POLICIES: Record<string, Schemas['PolicyRule'][]> = {
  'Approved models': [
    {
      if: ALWAYS,
      action: 'deny_if_model_not_in',
      params: { allowed: ['gpt-4o*', UNRELIABLE_MODEL, 'claude-haiku-*', 'claude-sonnet-*'] },
    },
  ],
  'Budget for each agent': [
    {
      if: ALWAYS,
      action: 'deny_if_cost_exceeds',
      params: { window: 'daily', cap_micros: 5_000_000, per: 'subject' },
    },
    {
      if: { field: 'subject.id', op: 'eq', value: 'prototype' },
      action: 'deny_if_cost_exceeds',
      params: { window: 'daily', cap_micros: 20_000, per: 'subject' },
    },
  ],
  'Review calls that can refund': [
    {
      if: { field: 'tools', op: 'contains', value: 'issue_refund' },
      action: 'require_human_review',
      approval_requirement: { type: 'org_role', role: 'approver' },
    },
  ],
  'No large refunds': [NO_LARGE_REFUNDS],
  'No shell for agents': [{ if: ALWAYS, action: 'deny_if_tool_in', params: { denied: ['run_shell'] } }],
};

/** Configures the demo's project as a small company might. Gives the id of its envelope. */
export async function setUpCompany(owner: KeelClient, project_id: string, base_url: string): Promise<string> {
  for (const provider of ['openai', 'anthropic']) {
    const body = { raw_key: 'stand-in-key', base_url };
    await owner.request('put', '/v1/projects/{project_id}/providers/{provider}/key', {
      params: { provider },
      body,
    });
  }
  await owner.request('put', '/v1/projects/{project_id}/virtual-models/{name}', {
    params: { name: 'assistant' },
    body: {
      description: 'For work that needs a large model',
      targets: [
        { provider: 'openai', model: UNRELIABLE_MODEL },
        { provider: 'anthropic', model: 'claude-sonnet-4-5' },
      ],
    },
  });
  for (const [name, rules] of Object.entries(POLICIES))
    await owner.request('post', '/v1/policies', { body: { project_id, name, policy_json: { rules } } });
  await owner.request('patch', '/v1/projects/{project_id}/policy', {
    body: {
      monthly_cost_usd_micros_cap: 50_000_000,
      prompt_firewall_strengthening: {
        custom_rules: [{ id: 'codename', name: 'Codename', pattern: '(?i)project bluebird' }],
      },
    },
  });
  const envelope = await owner.request('post', '/v1/control-plane/budget-envelopes', {
    body: { project_id, name: 'Market research', total_budget_usd_micros: 3_000_000 },
  });
  return envelope.id;
}
