import { expect } from 'vitest';
import { succeeded } from '../client.js';
import { eventually } from '../evidence.js';
import { createProject } from '../project.js';
import { connectMcp } from './clients.js';
import { permitsOf } from './permits.js';
import { serveMcp } from './servers.js';

export const onTool = (value) => ({ field: 'attrs.tool', op: 'eq', value });

/** A project with one server, `shop`, and an agent that is connected to `/mcp`. */
export async function governedTools({
  rules = [],
  era = 'legacy',
  owner = undefined,
  fields = {},
  ...served
} = {}) {
  const project = await createProject(owner);
  const upstream = await serveMcp(project, 'shop', served, fields);
  if (rules.length > 0) await project.addPolicy(...rules);
  return { project, upstream, agent: await connectMcp(era, project.client) };
}

/** The one permit that awaits review, once there is one. */
export const awaitingReview = (project) =>
  eventually(async () => {
    const waiting = (await permitsOf(project)).filter(({ status }) => status === 'awaiting_attestation');
    expect(waiting).toHaveLength(1);
    return waiting[0];
  });

export const review = ({ owner }, { id }, attestation_type = 'approve', fields = {}) =>
  succeeded(owner.post(`/v1/permits/${id}/attest`, { attestation_type, ...fields }));
